import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;

/**
 * Incoherent plain reads
 *
 * <p>Two plain reads of one variable can see the new value and then the old one.
 *
 * <p>A version number goes from 0 to 1, once. A thread that reads it twice can get 1 and then 0.
 * Processors never do that, but the compiler may reorder plain reads, or answer the second from a
 * copy that it made earlier. A plain access to a cell is the same as an access to an ordinary
 * field.
 */
public class IncoherentReads {
  /** Plain accesses promise nothing when they race. */
  static class Broken {
    final IntCell version = new IntCell(0);

    void write() {
      version.setPlain(1);
    }

    void readTwice() {
      int first = version.getPlain();
      int second = version.getPlain();
      Outcomes.record("first " + first + ", then " + second);
      assert second >= first : "the version went backwards";
    }

    void run() {
      Threads.run(this::write, this::readTwice);
    }
  }

  /** Opaque is the weakest mode in which one variable never goes back in time. */
  static class Repaired {
    final IntCell version = new IntCell(0);

    void write() {
      version.setOpaque(1);
    }

    void readTwice() {
      int first = version.getOpaque();
      int second = version.getOpaque();
      Outcomes.record("first " + first + ", then " + second);
      assert second >= first : "the version went backwards";
    }

    void run() {
      Threads.run(this::write, this::readTwice);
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
