// When a task kills a pool's only worker, a later task can overtake a queued one.
import java.util.concurrent.*;

public class SingleThreadOrder {
  static volatile boolean secondRan, overtaken;

  public static void main(String[] args) throws Exception {
    ThreadFactory logging =
        r -> {
          Thread t = new Thread(r);
          t.setUncaughtExceptionHandler((x, e) -> {});
          return t;
        };
    ExecutorService pool = Executors.newFixedThreadPool(1, logging);
    pool.execute(
        () -> {
          throw new IllegalStateException("first fails");
        });
    pool.execute(() -> secondRan = true);
    pool.execute(() -> overtaken = !secondRan);
    pool.shutdown();
    pool.awaitTermination(Long.MAX_VALUE, TimeUnit.DAYS);
    assert !overtaken : "the third task ran before the second";
  }
}
