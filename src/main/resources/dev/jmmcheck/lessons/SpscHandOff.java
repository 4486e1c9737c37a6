import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;

/**
 * The SPSC hand-off
 *
 * <p>A queue's index hands over the slot behind it, if both ends do their half.
 *
 * <p>In a queue with a single producer and a single consumer, the producer fills a slot and then
 * moves the write index past it. The consumer takes whatever lies below that index. The slots are
 * an ordinary array, and need no lock: the index alone passes each one from thread to thread. A
 * queue that reuses its slots hands them back through the read index in the same way.
 */
public class SpscHandOff {
  /** The consumer acquires, but there is no release for it to acquire. */
  static class Broken {
    final String[] slots = new String[2];
    final IntCell writeIndex = new IntCell(0);
    int readIndex;

    void offer(String item) {
      int index = writeIndex.getOpaque();
      slots[index] = item;
      writeIndex.setOpaque(index + 1);
    }

    void produce() {
      offer("a");
      offer("b");
    }

    void consume() {
      String taken = "";
      int end = writeIndex.getAcquire();
      while (readIndex < end) {
        taken += slots[readIndex++] + " ";
      }
      boolean whole = !taken.contains("null");
      Outcomes.record(whole ? "takes [ " + taken + "]" : "takes null");
      assert whole : "a published slot is empty";
    }

    void run() {
      Threads.run(this::produce, this::consume);
    }
  }

  /** The producer releases the index, and with it the slot. */
  static class Repaired {
    final String[] slots = new String[2];
    final IntCell writeIndex = new IntCell(0);
    int readIndex;

    void offer(String item) {
      int index = writeIndex.getOpaque();
      slots[index] = item;
      writeIndex.setRelease(index + 1);
    }

    void produce() {
      offer("a");
      offer("b");
    }

    void consume() {
      String taken = "";
      int end = writeIndex.getAcquire();
      while (readIndex < end) {
        taken += slots[readIndex++] + " ";
      }
      boolean whole = !taken.contains("null");
      Outcomes.record(whole ? "takes [ " + taken + "]" : "takes null");
      assert whole : "a published slot is empty";
    }

    void run() {
      Threads.run(this::produce, this::consume);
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
