import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Fence;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;

/**
 * A seqlock
 *
 * <p>Release and acquire each hold in one direction only.
 *
 * <p>The writer makes a version odd, changes x and y together, and makes it even again. The reader
 * trusts its pair if the version was even and the same before and after. But a release holds back
 * only what came before it, so the data can overtake the odd version. And an acquire holds back
 * only what comes after it, so the data can be read after the second look at the version.
 */
public class Seqlock {
  /** Every access to the version releases or acquires, and that is not enough. */
  static class Broken {
    final IntCell version = new IntCell(0);
    final IntCell x = new IntCell(0);
    final IntCell y = new IntCell(0);

    void write() {
      version.setRelease(1);
      x.setOpaque(7);
      y.setOpaque(7);
      version.setRelease(2);
    }

    void read() {
      int before = version.getAcquire();
      int seenX = x.getOpaque();
      int seenY = y.getOpaque();
      int after = version.getAcquire();
      if (before == after && before % 2 == 0) {
        Outcomes.record("x = " + seenX + ", y = " + seenY);
        assert seenX == seenY : "the pair is torn";
      } else {
        Outcomes.record("must try again");
      }
    }

    void run() {
      Threads.run(this::write, this::read);
    }
  }

  /** Two fences face the other way: whoever sees new data also sees the odd version. */
  static class Repaired {
    final IntCell version = new IntCell(0);
    final IntCell x = new IntCell(0);
    final IntCell y = new IntCell(0);

    void write() {
      version.setRelease(1);
      Fence.release();
      x.setOpaque(7);
      y.setOpaque(7);
      version.setRelease(2);
    }

    void read() {
      int before = version.getAcquire();
      int seenX = x.getOpaque();
      int seenY = y.getOpaque();
      Fence.acquire();
      int after = version.getAcquire();
      if (before == after && before % 2 == 0) {
        Outcomes.record("x = " + seenX + ", y = " + seenY);
        assert seenX == seenY : "the pair is torn";
      } else {
        Outcomes.record("must try again");
      }
    }

    void run() {
      Threads.run(this::write, this::read);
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
