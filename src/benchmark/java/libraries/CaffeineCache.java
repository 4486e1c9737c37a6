package libraries;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.concurrent.atomic.AtomicInteger;

/** All threads ask a bounded cache for one key, which is loaded once. They do its upkeep too. */
final class CaffeineCache implements Library {
  private final AtomicInteger loads = new AtomicInteger();
  private final Cache<String, Integer> cache =
      Caffeine.newBuilder().maximumSize(10).executor(Runnable::run).build();

  @Override
  public boolean use() {
    return cache.get("key", key -> loads.incrementAndGet()) == 1;
  }
}
