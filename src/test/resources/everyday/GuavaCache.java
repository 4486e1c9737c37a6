import com.google.common.cache.*;
import java.util.concurrent.atomic.*;

public class GuavaCache {
  public static void main(String[] a) throws Exception {
    var n = new AtomicInteger();
    var c = CacheBuilder.newBuilder().build(CacheLoader.from((String k) -> n.incrementAndGet()));
    Thread t = new Thread(() -> c.getUnchecked("a"));
    t.start();
    c.getUnchecked("a");
    t.join();
    assert n.get() == 1;
  }
}
