package libraries;

/** A shared object of a released library, on which each thread makes one call. */
public interface Library {
  /** Makes the object that the benchmark calls by this name. */
  static Library named(String name) {
    return switch (name) {
      case "guava-cache" -> new GuavaCache();
      case "caffeine" -> new CaffeineCache();
      case "commons-pool" -> new CommonsPool();
      default -> throw new IllegalArgumentException("no library is called " + name);
    };
  }

  /** Returns whether the library has kept its promise to this caller. */
  boolean use();
}
