// A wait that is interrupted and then notified may throw, which skips the flush.
public class InterruptThenNotify {
  static final Object lock = new Object();
  static boolean closed, flushed;

  public static void main(String[] args) throws Exception {
    Thread worker =
        new Thread(
            () -> {
              try {
                synchronized (lock) {
                  while (!closed) lock.wait();
                }
                flushed = true;
              } catch (InterruptedException e) {
                // leaves without flushing
              }
            });
    worker.start();
    Thread.sleep(100);
    synchronized (lock) {
      closed = true;
      worker.interrupt();
      Thread.sleep(100);
      lock.notifyAll();
    }
    worker.join();
    assert flushed;
  }
}
