import com.google.common.util.concurrent.RateLimiter;
import java.util.concurrent.atomic.AtomicInteger;

/** One of two threads gets the permit. In the twin, each makes its own limiter. */
public class GuavaRate {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    RateLimiter shared = RateLimiter.create(0.001);
    AtomicInteger served = new AtomicInteger();
    Runnable task =
        () -> {
          if ((ok ? shared : RateLimiter.create(0.001)).tryAcquire()) {
            served.incrementAndGet();
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert served.get() == 1;
  }
}
