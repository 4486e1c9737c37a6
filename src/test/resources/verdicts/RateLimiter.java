// A rate limiter grants one permit a second. With "bug" it can grant two.
import java.util.concurrent.atomic.*;

public class RateLimiter {
  // One permit a second.
  final AtomicLong next = new AtomicLong(System.nanoTime());
  boolean bug;

  boolean tryAcquire() {
    while (true) {
      long now = System.nanoTime(), n = next.get();
      if (now - n < 0) return false;
      if (bug) {
        next.set(now + 1_000_000_000L);
        return true;
      }
      if (next.compareAndSet(n, now + 1_000_000_000L)) return true;
    }
  }

  public static void main(String[] a) throws Exception {
    RateLimiter r = new RateLimiter();
    r.bug = a[0].equals("bug");
    AtomicInteger granted = new AtomicInteger();
    Runnable job =
        () -> {
          if (r.tryAcquire()) granted.incrementAndGet();
        };
    Thread t1 = new Thread(job), t2 = new Thread(job);
    t1.start();
    t2.start();
    t1.join();
    t2.join();
    assert granted.get() == 1 : "granted " + granted;
  }
}
