import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;

/**
 * A spin lock. Arguments: ok|bug, then tlr (random back-off) | metric (counts retries) | exp
 * (capped exponential back-off).
 */
public class SpinBackoff {
  static final AtomicBoolean held = new AtomicBoolean();
  static final AtomicLong retries = new AtomicLong();
  static int count;

  static void add(boolean bug, String how) {
    long delay = 1;
    while (!held.compareAndSet(false, true)) {
      if (how.equals("tlr")) LockSupport.parkNanos(ThreadLocalRandom.current().nextInt(1000));
      else if (how.equals("exp")) {
        LockSupport.parkNanos(delay);
        delay = Math.min(delay * 2, 1024);
      } else retries.incrementAndGet();
    }
    if (bug) {
      held.set(false);
      count++;
    } else {
      count++;
      held.set(false);
    }
  }

  public static void main(String[] a) throws Exception {
    Runnable r = () -> add(a[0].equals("bug"), a[1]);
    Thread t1 = new Thread(r), t2 = new Thread(r);
    t1.start();
    t2.start();
    t1.join();
    t2.join();
    assert count == 2;
  }
}
