// Each thread retries only when the other has just overwritten its claim, as in an obstruction-free
// hand-over; "wrong" also loses an update in a run of ten steps.
import java.util.concurrent.atomic.AtomicInteger;

public class MutualRetry {
  static volatile int claim;
  static final AtomicInteger count = new AtomicInteger();

  static void work(int me, boolean wrong) {
    if (wrong) count.set(count.get() + 1);
    else count.incrementAndGet();
    do {
      claim = me;
    } while (claim != me);
  }

  public static void main(String[] args) throws InterruptedException {
    boolean wrong = args[0].equals("wrong");
    Thread other = new Thread(() -> work(1, wrong));
    other.start();
    work(2, wrong);
    other.join();
    assert count.get() == 2;
  }
}
