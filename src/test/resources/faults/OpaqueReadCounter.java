// The consumer of a one-slot ring clears the slot, then frees it with an opaque store to its
// counter.
// A producer can see the counter and refill the slot before the clear lands; the clear then wipes
// the new element. A release store to the counter orders the two writes to the slot.
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

public class OpaqueReadCounter {
  final AtomicReference<String> slot = new AtomicReference<>("first");
  final AtomicInteger written = new AtomicInteger(1);
  final AtomicInteger read = new AtomicInteger(0);
  boolean accepted;
  final boolean fixed;

  OpaqueReadCounter(boolean fixed) {
    this.fixed = fixed;
  }

  void drain() {
    if (slot.getAcquire() != null) {
      slot.setRelease(null);
      if (fixed) {
        read.setRelease(1);
      } else {
        read.setOpaque(1);
      }
    }
  }

  void offer() {
    int head = read.get();
    int tail = written.getOpaque();
    if (tail == head && written.compareAndSet(tail, tail + 1)) {
      slot.setRelease("second");
      accepted = true;
    }
  }

  public static void main(String[] args) throws InterruptedException {
    OpaqueReadCounter s = new OpaqueReadCounter(args[0].equals("fixed"));
    Thread a = new Thread(() -> s.drain());
    Thread b = new Thread(() -> s.offer());
    a.start();
    b.start();
    a.join();
    b.join();
    if (s.accepted && s.slot.get() == null) {
      throw new AssertionError("an accepted element was wiped");
    }
  }
}
