import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/** A key is loaded once. The twin looks first and puts afterwards. */
public class CaffeineLoad {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    Caffeine<Object, Object> builder = Caffeine.newBuilder();
    if (args[1].equals("bounded")) {
      builder.maximumSize(10).expireAfterWrite(Duration.ofMinutes(5));
    }
    Cache<String, Integer> cache = builder.build();
    AtomicInteger loads = new AtomicInteger();
    Runnable task =
        () -> {
          if (ok) {
            cache.get("key", key -> loads.incrementAndGet());
          } else if (cache.getIfPresent("key") == null) {
            cache.put("key", loads.incrementAndGet());
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert loads.get() == 1;
  }
}
