// A canceller sets a weak flag and relies on its next CAS to publish it, even when that CAS fails.
// A failed CAS writes nothing, so the task can suspend without seeing the flag and nobody cleans
// up.
// An unconditional swap always writes, and the suspending swap then acquires the flag.
import java.util.concurrent.atomic.AtomicBoolean;

public class FailedCasPublish {
  final AtomicBoolean suspended = new AtomicBoolean();
  final AtomicBoolean cancelled = new AtomicBoolean();
  boolean cleanedByCanceller;
  boolean cleanedByTask;
  final boolean fixed;

  FailedCasPublish(boolean fixed) {
    this.fixed = fixed;
  }

  boolean takeOver() {
    return fixed ? suspended.getAndSet(false) : suspended.compareAndSet(true, false);
  }

  void cancel() {
    cancelled.setOpaque(true);
    cleanedByCanceller = takeOver();
  }

  void suspend() {
    suspended.getAndSet(true);
    cleanedByTask = cancelled.getOpaque() && takeOver();
  }

  public static void main(String[] args) throws InterruptedException {
    FailedCasPublish s = new FailedCasPublish(args[0].equals("fixed"));
    Thread a = new Thread(() -> s.cancel());
    Thread b = new Thread(() -> s.suspend());
    a.start();
    b.start();
    a.join();
    b.join();
    if (s.cleanedByCanceller == s.cleanedByTask) {
      throw new AssertionError("clean-up must run exactly once");
    }
  }
}
