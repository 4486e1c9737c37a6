// A writer announces an overwrite with a release store, which does not hold back the stores after
// it.
// A reader can see part of the new record, still read the old announcement, and accept a torn copy.
// The writer needs a fence between the announcement and the payload.
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicInteger;

public class SeqlockWriterFence {
  final AtomicInteger begun = new AtomicInteger(1);
  final AtomicInteger done = new AtomicInteger(1);
  final AtomicInteger first = new AtomicInteger(1);
  final AtomicInteger second = new AtomicInteger(1);
  boolean torn;
  final boolean fixed;

  SeqlockWriterFence(boolean fixed) {
    this.fixed = fixed;
  }

  void write() {
    begun.lazySet(2);
    if (fixed) {
      VarHandle.releaseFence();
    }
    first.setOpaque(2);
    second.setOpaque(2);
    done.lazySet(2);
  }

  void read() {
    int version = done.get();
    int x = first.getOpaque();
    int y = second.getOpaque();
    VarHandle.acquireFence();
    if (begun.get() == version) {
      torn = x != version || y != version;
    }
  }

  public static void main(String[] args) throws InterruptedException {
    SeqlockWriterFence s = new SeqlockWriterFence(args[0].equals("fixed"));
    Thread a = new Thread(() -> s.write());
    Thread b = new Thread(() -> s.read());
    a.start();
    b.start();
    a.join();
    b.join();
    if (s.torn) {
      throw new AssertionError("validated a record that was being overwritten");
    }
  }
}
