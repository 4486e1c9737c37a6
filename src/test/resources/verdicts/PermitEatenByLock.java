// A contended lock parks, and so uses up the permit that the worker's own park() needs.
import java.util.concurrent.locks.*;

public class PermitEatenByLock {
  static final ReentrantLock stats = new ReentrantLock();
  static volatile boolean ready;
  static int idle;

  public static void main(String[] args) throws Exception {
    Thread worker =
        new Thread(
            () -> {
              while (!ready) {
                stats.lock();
                try {
                  idle = 1;
                } finally {
                  stats.unlock();
                }
                LockSupport.park();
              }
            });
    stats.lock();
    try {
      worker.start();
      Thread.sleep(100);
      ready = true;
      LockSupport.unpark(worker);
      Thread.sleep(100);
    } finally {
      stats.unlock();
    }
    worker.join();
  }
}
