import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;

/**
 * The serial executor's hand-off
 *
 * <p>Running one at a time is not the same as seeing what the last one did.
 *
 * <p>A serial executor runs tasks one by one, on whichever thread is there. The thread that raises
 * the count of pending tasks from 0 runs tasks until the count is 0 again. So no two tasks overlap,
 * and they share ordinary fields with no lock. Yet when the job passes to another thread, its task
 * can miss what the previous task wrote.
 */
public class SerialHandOff {
  /** The count is atomic, but the thread that leaves releases nothing. */
  static class Broken {
    final IntCell pending = new IntCell(0);
    int tasksRun;

    void task() {
      tasksRun++;
    }

    void submit() {
      if (pending.getAndAddAcquire(1) == 0) {
        do {
          task();
        } while (pending.getAndAddAcquire(-1) > 1);
      }
    }

    void run() {
      Threads.run(this::submit, this::submit);
      int total = tasksRun;
      Outcomes.record("tasksRun = " + total);
      assert total == 2 : "a task missed the one before it";
    }
  }

  /** The decrement releases, and the next increment from 0 acquires. */
  static class Repaired {
    final IntCell pending = new IntCell(0);
    int tasksRun;

    void task() {
      tasksRun++;
    }

    void submit() {
      if (pending.getAndAddAcquire(1) == 0) {
        do {
          task();
        } while (pending.getAndAddRelease(-1) > 1);
      }
    }

    void run() {
      Threads.run(this::submit, this::submit);
      int total = tasksRun;
      Outcomes.record("tasksRun = " + total);
      assert total == 2 : "a task missed the one before it";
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
