import java.util.concurrent.*;
import java.util.concurrent.atomic.*;

/** The usual stress-test shape, with a start gate and a timed wait. */
public class LatchStart {
  public static void main(String[] a) throws Exception {
    boolean bug = a[0].equals("bug");
    AtomicInteger count = new AtomicInteger();
    CountDownLatch start = new CountDownLatch(1), done = new CountDownLatch(2);
    for (int i = 0; i < 2; i++)
      new Thread(
              () -> {
                try {
                  start.await();
                  if (bug) count.set(count.get() + 1);
                  else count.incrementAndGet();
                } catch (InterruptedException e) {
                } finally {
                  done.countDown();
                }
              })
          .start();
    start.countDown();
    boolean finished = done.await(10, TimeUnit.SECONDS);
    assert finished : "did not finish";
    assert count.get() == 2 : "count " + count;
  }
}
