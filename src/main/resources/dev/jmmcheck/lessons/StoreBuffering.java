import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;

/**
 * Store buffering and Dekker's lock
 *
 * <p>A thread's write may still be on its way when the thread goes on to read.
 *
 * <p>This is the door of Dekker's lock: raise your own flag, then enter only if the other flag is
 * down. If threads took turns, one flag would be up first and at most one thread would enter. But a
 * processor puts a write in a buffer and carries on, so both threads can find the other's flag
 * down. Even x86 does this.
 */
public class StoreBuffering {
  /** Release and acquire do not keep a write before a later read. */
  static class Broken {
    final IntCell leftWants = new IntCell(0);
    final IntCell rightWants = new IntCell(0);
    boolean leftEnters;
    boolean rightEnters;

    void left() {
      leftWants.setRelease(1);
      leftEnters = rightWants.getAcquire() == 0;
    }

    void right() {
      rightWants.setRelease(1);
      rightEnters = leftWants.getAcquire() == 0;
    }

    void run() {
      Threads.run(this::left, this::right);
      int inside = (leftEnters ? 1 : 0) + (rightEnters ? 1 : 0);
      Outcomes.record(inside + " inside the lock");
      assert inside < 2 : "both threads hold the lock";
    }
  }

  /** All threads agree on one order of volatile accesses, so one of the flags is up first. */
  static class Repaired {
    final IntCell leftWants = new IntCell(0);
    final IntCell rightWants = new IntCell(0);
    boolean leftEnters;
    boolean rightEnters;

    void left() {
      leftWants.setVolatile(1);
      leftEnters = rightWants.getVolatile() == 0;
    }

    void right() {
      rightWants.setVolatile(1);
      rightEnters = leftWants.getVolatile() == 0;
    }

    void run() {
      Threads.run(this::left, this::right);
      int inside = (leftEnters ? 1 : 0) + (rightEnters ? 1 : 0);
      Outcomes.record(inside + " inside the lock");
      assert inside < 2 : "both threads hold the lock";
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
