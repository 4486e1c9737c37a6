import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;

/** Arguments: ok|bug, then tlr|math|random|metric. */
public class CasBackoff {
  static final AtomicInteger value = new AtomicInteger();
  static final LongAdder retries = new LongAdder();

  static void add(boolean bug, String how) {
    while (true) {
      int v = value.get();
      if (value.compareAndSet(v, v + 1)) return;
      switch (how) {
        case "tlr" -> LockSupport.parkNanos(ThreadLocalRandom.current().nextInt(1000));
        case "math" -> LockSupport.parkNanos((long) (Math.random() * 1000));
        case "random" -> LockSupport.parkNanos(new java.util.Random().nextInt(1000));
        default -> retries.increment();
      }
      if (bug) {
        value.set(v + 1);
        return;
      }
    }
  }

  public static void main(String[] a) throws Exception {
    Runnable r = () -> add(a[0].equals("bug"), a[1]);
    Thread t1 = new Thread(r), t2 = new Thread(r);
    t1.start();
    t2.start();
    t1.join();
    t2.join();
    assert value.get() == 2;
  }
}
