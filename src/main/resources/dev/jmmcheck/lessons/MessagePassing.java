import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;

/**
 * Message passing
 *
 * <p>Seeing one write does not mean seeing the writes that came before it.
 *
 * <p>One thread writes some data and then raises a flag. The other sees the flag, and reads the
 * data. It can still get the old value: the compiler, or a processor such as ARM, may let the two
 * writes or the two reads pass each other. An x86 processor keeps them in order, so this bug can
 * hide on a laptop.
 *
 * <p>The cure is a pair. A release write says "publish all that I did before this". An acquire read
 * that sees it says "and show me all of that".
 */
public class MessagePassing {
  /** An opaque write carries its own value and nothing else. */
  static class Broken {
    int data;
    final IntCell ready = new IntCell(0);

    void send() {
      data = 42;
      ready.setOpaque(1);
    }

    void receive() {
      if (ready.getOpaque() == 1) {
        int seen = data;
        Outcomes.record("ready, data = " + seen);
        assert seen == 42 : "ready, but the data is not there";
      } else {
        Outcomes.record("not ready");
      }
    }

    void run() {
      Threads.run(this::send, this::receive);
    }
  }

  /** The flag is released and acquired, and brings the data with it. */
  static class Repaired {
    int data;
    final IntCell ready = new IntCell(0);

    void send() {
      data = 42;
      ready.setRelease(1);
    }

    void receive() {
      if (ready.getAcquire() == 1) {
        int seen = data;
        Outcomes.record("ready, data = " + seen);
        assert seen == 42 : "ready, but the data is not there";
      } else {
        Outcomes.record("not ready");
      }
    }

    void run() {
      Threads.run(this::send, this::receive);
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
