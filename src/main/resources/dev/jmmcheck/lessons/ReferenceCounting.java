import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Fence;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;

/**
 * Reference counting
 *
 * <p>The last owner must see all that the other owners did.
 *
 * <p>Two threads share a file. Each drops its reference when it is done, and the one that drops the
 * last closes the file and saves what was written. The count is atomic, so the file is closed
 * exactly once. But that alone does not show the closing thread what the other owner wrote.
 */
public class ReferenceCounting {
  /** Each drop releases, but the last owner never acquires. */
  static class Broken {
    final IntCell references = new IntCell(2);
    int unsaved;

    void drop() {
      if (references.getAndAddRelease(-1) == 1) {
        close();
      }
    }

    void close() {
      int saved = unsaved;
      Outcomes.record("close saves " + saved);
      assert saved == 42 : "close missed an owner's write";
    }

    void writeAndDrop() {
      unsaved = 42;
      drop();
    }

    void run() {
      Threads.run(this::writeAndDrop, this::drop);
    }
  }

  /** Only the last owner needs to acquire, so a fence on its path is enough. */
  static class Repaired {
    final IntCell references = new IntCell(2);
    int unsaved;

    void drop() {
      if (references.getAndAddRelease(-1) == 1) {
        Fence.acquire();
        close();
      }
    }

    void close() {
      int saved = unsaved;
      Outcomes.record("close saves " + saved);
      assert saved == 42 : "close missed an owner's write";
    }

    void writeAndDrop() {
      unsaved = 42;
      drop();
    }

    void run() {
      Threads.run(this::writeAndDrop, this::drop);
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
