// A failed try writes a field, the next try throws before it writes it again, and the caller reads
// it.
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;

public class RetryWriteThenThrow {
  static final AtomicBoolean free = new AtomicBoolean(false);

  static class Client {
    boolean owner;

    void acquire() throws InterruptedException {
      do {
        Thread.sleep(10);
        owner = true; // bug: set before the compare-and-set has succeeded
      } while (!free.compareAndSet(true, false));
    }
  }

  public static void main(String[] args) throws Exception {
    boolean[] wrong = new boolean[1];
    Thread t =
        new Thread(
            () -> {
              Client c = new Client();
              try {
                c.acquire();
              } catch (InterruptedException e) {
                wrong[0] = c.owner;
              }
            });
    t.start();
    Thread.sleep(100);
    t.interrupt();
    t.join();
    assert !wrong[0] : "a cancelled client thinks that it is the owner";
  }
}
