package libraries;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.util.concurrent.atomic.AtomicInteger;

/** All threads ask for one key, which is loaded once. */
final class GuavaCache implements Library {
  private final AtomicInteger loads = new AtomicInteger();
  private final LoadingCache<String, Integer> cache =
      CacheBuilder.newBuilder().build(CacheLoader.from(key -> loads.incrementAndGet()));

  @Override
  public boolean use() {
    return cache.getUnchecked("key") == 1;
  }
}
