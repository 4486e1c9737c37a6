import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;

/**
 * Independent reads of independent writes (IRIW)
 *
 * <p>Two threads can disagree about the order of two writes.
 *
 * <p>One thread writes x and another writes y. A third sees x set while y is not, so x came first.
 * A fourth sees y set while x is not, so y came first. Both are right: a write need not reach all
 * threads at the same moment.
 */
public class Iriw {
  /** Release and acquire order a writer and its reader, and say nothing of other threads. */
  static class Broken {
    final IntCell x = new IntCell(0);
    final IntCell y = new IntCell(0);
    boolean sawXFirst;
    boolean sawYFirst;

    void writeX() {
      x.setRelease(1);
    }

    void writeY() {
      y.setRelease(1);
    }

    void watchX() {
      sawXFirst = x.getAcquire() == 1 && y.getAcquire() == 0;
    }

    void watchY() {
      sawYFirst = y.getAcquire() == 1 && x.getAcquire() == 0;
    }

    void run() {
      Threads.run(this::writeX, this::writeY, this::watchX, this::watchY);
      boolean disagree = sawXFirst && sawYFirst;
      Outcomes.record(disagree ? "the readers disagree" : "one order fits both");
      assert !disagree : "x came first, and so did y";
    }
  }

  /** Volatile accesses have one order that every thread agrees on. */
  static class Repaired {
    final IntCell x = new IntCell(0);
    final IntCell y = new IntCell(0);
    boolean sawXFirst;
    boolean sawYFirst;

    void writeX() {
      x.setVolatile(1);
    }

    void writeY() {
      y.setVolatile(1);
    }

    void watchX() {
      sawXFirst = x.getVolatile() == 1 && y.getVolatile() == 0;
    }

    void watchY() {
      sawYFirst = y.getVolatile() == 1 && x.getVolatile() == 0;
    }

    void run() {
      Threads.run(this::writeX, this::writeY, this::watchX, this::watchY);
      boolean disagree = sawXFirst && sawYFirst;
      Outcomes.record(disagree ? "the readers disagree" : "one order fits both");
      assert !disagree : "x came first, and so did y";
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
