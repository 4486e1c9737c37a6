import io.github.bucket4j.Bucket;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/** The last token goes to one thread. The twin looks first and takes afterwards. */
public class BucketTokens {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    Bucket bucket =
        Bucket.builder()
            .addLimit(limit -> limit.capacity(1).refillGreedy(1, Duration.ofHours(1)))
            .build();
    AtomicInteger served = new AtomicInteger();
    Runnable task =
        () -> {
          if (ok ? bucket.tryConsume(1) : bucket.getAvailableTokens() > 0) {
            served.incrementAndGet();
            bucket.tryConsume(1);
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert served.get() == 1;
  }
}
