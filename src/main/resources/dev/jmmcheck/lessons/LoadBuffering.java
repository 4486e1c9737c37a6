import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;

/**
 * Load buffering: a slot that is given back too soon
 *
 * <p>A thread's write may be seen before the thread has finished an earlier read.
 *
 * <p>The consumer reads a slot and then says that it is free. Only then does the producer put the
 * next item there, so the consumer cannot get that item. But the write does not depend on the read,
 * so a compiler or an ARM processor may make it first. The consumer then reads a value that exists
 * only because of what it does afterwards. x86 never reorders the two.
 */
public class LoadBuffering {
  /** Opaque accesses to two locations may pass each other. */
  static class Broken {
    final IntCell slot = new IntCell(1);
    final IntCell free = new IntCell(0);
    int taken;

    void consume() {
      taken = slot.getOpaque();
      free.setOpaque(1);
    }

    void produce() {
      if (free.getOpaque() == 1) {
        slot.setOpaque(2);
      }
    }

    void run() {
      Threads.run(this::consume, this::produce);
      Outcomes.record("took item " + taken);
      assert taken == 1 : "the first item was overwritten before it was read";
    }
  }

  /** A release write stays after all earlier reads, and an acquire read before all later writes. */
  static class Repaired {
    final IntCell slot = new IntCell(1);
    final IntCell free = new IntCell(0);
    int taken;

    void consume() {
      taken = slot.getOpaque();
      free.setRelease(1);
    }

    void produce() {
      if (free.getAcquire() == 1) {
        slot.setOpaque(2);
      }
    }

    void run() {
      Threads.run(this::consume, this::produce);
      Outcomes.record("took item " + taken);
      assert taken == 1 : "the first item was overwritten before it was read";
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
