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

  /** How often it is used before the threads start. A pool's first use makes its object. */
  static int usesBefore(String name) {
    return name.equals("commons-pool") ? 1 : 0;
  }

  /** Returns whether the library has kept its promise to this caller. */
  boolean use();
}
