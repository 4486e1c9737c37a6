import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Threads;

/**
 * Double-checked locking and final fields
 *
 * <p>A thread can see an object before it sees what the constructor wrote.
 *
 * <p>The first check skips the lock once the object exists. But a thread that skips the lock is
 * ordered after nothing, so it can get the reference and still see the field's default of 0. This
 * is message passing again, with the reference as the flag.
 */
public class DoubleCheckedLocking {
  /** The reference is published through an ordinary field. */
  static class Broken {
    static class Config {
      int size;

      Config() {
        size = 42;
      }
    }

    Config config;

    Config get() {
      Config known = config;
      if (known == null) {
        synchronized (this) {
          known = config;
          if (known == null) {
            known = new Config();
            config = known;
          }
        }
      }
      return known;
    }

    void use() {
      int size = get().size;
      Outcomes.record("size = " + size);
      assert size == 42 : "the object is half built";
    }

    void run() {
      Threads.run(this::get, this::use);
    }
  }

  /** A volatile write releases the object, and a volatile read acquires it. */
  static class Repaired {
    static class Config {
      int size;

      Config() {
        size = 42;
      }
    }

    volatile Config config;

    Config get() {
      Config known = config;
      if (known == null) {
        synchronized (this) {
          known = config;
          if (known == null) {
            known = new Config();
            config = known;
          }
        }
      }
      return known;
    }

    void use() {
      int size = get().size;
      Outcomes.record("size = " + size);
      assert size == 42 : "the object is half built";
    }

    void run() {
      Threads.run(this::get, this::use);
    }
  }

  /**
   * A final field reads as constructed, however the object was published. The race on {@code
   * config} is still there, and is allowed: it can do no harm.
   */
  static class Immutable {
    static class Config {
      final int size;

      Config() {
        size = 42;
      }
    }

    Config config;

    Config get() {
      Config known = config;
      if (known == null) {
        synchronized (this) {
          known = config;
          if (known == null) {
            known = new Config();
            config = known;
          }
        }
      }
      return known;
    }

    void use() {
      int size = get().size;
      Outcomes.record("size = " + size);
      assert size == 42 : "the object is half built";
    }

    void run() {
      Threads.run(this::get, this::use);
    }
  }

  static void broken() {
    new Broken().run();
  }

  static void repaired() {
    new Repaired().run();
  }

  static void immutable() {
    new Immutable().run();
  }

  public static void main(String[] args) {
    broken();
  }
}
