// A timer thread counts ticks and sleeps until it is stopped, as a wheel timer's worker does; main
// hands it one task and waits for it.
import java.util.concurrent.*;

public class TickingWorker {
  static volatile boolean stopped;
  static long tick;

  public static void main(String[] args) throws InterruptedException {
    ConcurrentLinkedQueue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    Thread worker =
        new Thread(
            () -> {
              while (!stopped) {
                try {
                  Thread.sleep(10);
                } catch (InterruptedException e) {
                  return;
                }
                for (Runnable task; (task = tasks.poll()) != null; ) task.run();
                tick++;
              }
            });
    worker.start();
    CountDownLatch ran = new CountDownLatch(1);
    tasks.add(ran::countDown);
    ran.await();
    stopped = true;
    worker.join();
    assert args[0].equals("right") || tick == 0; // "wrong" fails in every run
  }
}
