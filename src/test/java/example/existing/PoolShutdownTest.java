package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.junit.ModelCheck;
import java.util.ArrayList;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;

/** What a scenario can tell of the way in which the JDK's pool shuts down. */
class PoolShutdownTest {
  @ModelCheck
  void aTaskThatSeesAStopIsTheLast() {
    assertEquals(1, waitingForShutdown().shutdownNow().size());
  }

  @ModelCheck(expect = ASSERTION)
  void butNotIfAShutdownCameFirst() {
    ExecutorService pool = waitingForShutdown();
    pool.shutdown();
    assertEquals(1, pool.shutdownNow().size());
  }

  @ModelCheck
  void aTaskThatIsInterruptedByAStopSeesTheShutdown() {
    ExecutorService pool = Executors.newFixedThreadPool(1);
    pool.execute(() -> assertTrue(!Thread.interrupted() || pool.isShutdown()));
    pool.shutdownNow();
  }

  @ModelCheck(expect = DEADLOCK)
  void clearingTheQueueAfterAShutdownStrandsAWorker() {
    ThreadPoolExecutor pool = withTwoTasks(new LinkedBlockingQueue<>());
    pool.shutdown();
    pool.getQueue().clear();
  }

  @ModelCheck(expect = DEADLOCK)
  void soDoesPollingIt() {
    var queue = new ArrayBlockingQueue<Runnable>(1);
    withTwoTasks(queue).shutdown();
    queue.poll();
  }

  @ModelCheck(expect = DEADLOCK)
  void orRemovingFromIt() {
    var queue = new LinkedBlockingQueue<Runnable>();
    withTwoTasks(queue).shutdown();
    queue.removeIf(task -> true);
  }

  @ModelCheck
  void drainingItFirstDoesNot() {
    ThreadPoolExecutor pool = withTwoTasks(new LinkedBlockingQueue<>());
    pool.getQueue().drainTo(new ArrayList<>());
    pool.shutdown();
  }

  @ModelCheck(expect = ASSERTION)
  void aShutdownLeavesAWorkerInterrupted() {
    runAfterWorker(() -> assertFalse(Thread.currentThread().isInterrupted()));
  }

  @ModelCheck
  void untilItClearsTheFlag() {
    runAfterWorker(
        () -> {
          var unused = Thread.interrupted();
          assertFalse(Thread.currentThread().isInterrupted());
        });
  }

  private static ExecutorService waitingForShutdown() {
    ExecutorService pool = Executors.newFixedThreadPool(1);
    pool.execute(
        () -> {
          while (!pool.isShutdown()) {
            Thread.onSpinWait();
          }
        });
    pool.execute(() -> {});
    return pool;
  }

  private static ThreadPoolExecutor withTwoTasks(BlockingQueue<Runnable> queue) {
    var pool = new ThreadPoolExecutor(1, 1, 0, NANOSECONDS, queue);
    pool.execute(() -> {});
    pool.execute(() -> {});
    return pool;
  }

  private static void runAfterWorker(Runnable last) {
    ExecutorService pool =
        Executors.newFixedThreadPool(
            1,
            worker ->
                new Thread(
                    () -> {
                      worker.run();
                      last.run();
                    }));
    pool.execute(() -> {});
    pool.shutdown();
  }
}
