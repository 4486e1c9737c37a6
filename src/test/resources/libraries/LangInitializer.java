import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.lang3.concurrent.AtomicInitializer;
import org.apache.commons.lang3.concurrent.ConcurrentInitializer;
import org.apache.commons.lang3.concurrent.ConcurrentUtils;
import org.apache.commons.lang3.concurrent.LazyInitializer;

/** A LazyInitializer runs its code once. An AtomicInitializer does not promise that. */
public class LangInitializer {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    AtomicInteger runs = new AtomicInteger();
    ConcurrentInitializer<Integer> value =
        ok
            ? LazyInitializer.<Integer>builder().setInitializer(runs::incrementAndGet).get()
            : AtomicInitializer.<Integer>builder().setInitializer(runs::incrementAndGet).get();
    Runnable task = () -> ConcurrentUtils.initializeUnchecked(value);
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert runs.get() == 1;
  }
}
