import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** A daemon runs a task every minute, for ever. The twins race with it, or count on too few runs. */
public class Housekeeping {
  public static void main(String[] args) throws InterruptedException {
    AtomicInteger runs = new AtomicInteger();
    CountDownLatch thrice = new CountDownLatch(3);
    int[] entries = {1};
    Runnable task =
        () -> {
          entries[0] = 0;
          runs.incrementAndGet();
          thrice.countDown();
        };
    ThreadFactory daemons =
        body -> {
          Thread thread = new Thread(body);
          thread.setDaemon(true);
          return thread;
        };
    if (args[0].equals("pool")) {
      Executors.newScheduledThreadPool(1, daemons)
          .scheduleWithFixedDelay(task, 1, 1, TimeUnit.MINUTES);
    } else {
      daemons.newThread(() -> repeat(task)).start();
    }
    if (args[1].equals("races")) {
      entries[0]++;
    }
    thrice.await();
    assert runs.get() >= (args[1].equals("expectsFour") ? 4 : 3);
  }

  static void repeat(Runnable task) {
    try {
      while (true) {
        Thread.sleep(60_000);
        task.run();
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
