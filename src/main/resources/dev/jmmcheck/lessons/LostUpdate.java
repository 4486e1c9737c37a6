import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;

/**
 * A lost update
 *
 * <p>Adding one is two steps, and another thread can come between them.
 *
 * <p>Two threads each add 1 to a counter, so it should end at 2. But if both read 0 before either
 * writes, both write 1. This needs no weak memory: it fails even if the threads merely take turns,
 * and volatile does not help.
 */
public class LostUpdate {
  /** The read and the write are volatile, but they are two steps. */
  static class Broken {
    final IntCell count = new IntCell(0);

    void increment() {
      int before = count.getVolatile();
      count.setVolatile(before + 1);
    }

    void run() {
      Threads.run(this::increment, this::increment);
      int total = count.getVolatile();
      Outcomes.record("count = " + total);
      assert total == 2 : "an increment was lost";
    }
  }

  /** {@code getAndAdd} reads and writes in one step that nothing can come between. */
  static class Repaired {
    final IntCell count = new IntCell(0);

    void increment() {
      count.getAndAdd(1);
    }

    void run() {
      Threads.run(this::increment, this::increment);
      int total = count.getVolatile();
      Outcomes.record("count = " + total);
      assert total == 2 : "an increment was lost";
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
