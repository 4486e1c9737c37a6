// An event loop announces that it is going to sleep with a release store, then checks for work.
// The check can overtake the store: the loop sees no task, and the submitter still sees "awake".
// Nobody unparks the loop. A volatile store restores the store-load order.
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

public class LazyWakeup {
  final AtomicInteger awake = new AtomicInteger(1);
  volatile boolean hasTask;
  final boolean fixed;

  LazyWakeup(boolean fixed) {
    this.fixed = fixed;
  }

  void loop() {
    if (fixed) {
      awake.set(0);
    } else {
      awake.lazySet(0);
    }
    while (!hasTask) {
      LockSupport.park();
    }
  }

  void submit(Thread loop) {
    hasTask = true;
    if (awake.getAndSet(1) == 0) {
      LockSupport.unpark(loop);
    }
  }

  public static void main(String[] args) throws InterruptedException {
    LazyWakeup s = new LazyWakeup(args[0].equals("fixed"));
    Thread a = new Thread(() -> s.loop());
    Thread b = new Thread(() -> s.submit(a));
    a.start();
    b.start();
    a.join();
    b.join();
  }
}
