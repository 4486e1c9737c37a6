import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Threads;

/**
 * The loop that never sees its flag
 *
 * <p>A plain read in a loop need never look at memory again.
 *
 * <p>A worker loops until another thread sets a flag. Nothing in the loop changes the flag, so the
 * compiler may read it once and reuse the value for ever. That is the compiler's doing and not the
 * processor's, so it can happen under every model. It often shows only once the code is hot.
 */
public class EndlessLoop {
  /** The flag is an ordinary field. */
  static class Broken {
    boolean stop;

    void work() {
      while (!stop) {
        // Keep working.
      }
      Outcomes.record("the worker stops");
    }

    void requestStop() {
      stop = true;
    }

    void run() {
      Threads.run(this::work, this::requestStop);
    }
  }

  /** A volatile read, or even an opaque one, sees the newest write in the end. */
  static class Repaired {
    volatile boolean stop;

    void work() {
      while (!stop) {
        // Keep working.
      }
      Outcomes.record("the worker stops");
    }

    void requestStop() {
      stop = true;
    }

    void run() {
      Threads.run(this::work, this::requestStop);
    }
  }

  static void broken() {
    new Broken().run();
  }

  static void repaired() {
    new Repaired().run();
  }

  public static void main(String[] args) {
    broken();
  }
}
