import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.util.ConcurrentReferenceHashMap;

/** One of two threads puts a key. The twin looks first and puts afterwards. */
public class SpringMap {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    Map<String, Integer> map = new ConcurrentReferenceHashMap<>();
    AtomicInteger winners = new AtomicInteger();
    Runnable task =
        () -> {
          if (ok ? map.putIfAbsent("key", 1) == null : !map.containsKey("key")) {
            map.put("key", 2);
            winners.incrementAndGet();
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert winners.get() == 1;
  }
}
