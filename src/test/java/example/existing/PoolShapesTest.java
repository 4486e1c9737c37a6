package example.existing;

import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;

/** Pools that are scheduled, grow, shrink or are subclassed have the JDK's outcomes. */
@SuppressWarnings({"FutureReturnValueIgnored", "ReferenceEquality"})
class PoolShapesTest {
  int x;

  @ModelCheck(outcomes = "123")
  void oneWorkerRunsTasksInTheOrderOfTheirDelays() throws Exception {
    var pool = Executors.newScheduledThreadPool(1);
    pool.execute(
        () -> {
          pool.schedule(() -> x = 10 * x + 2, 20, MILLISECONDS);
          pool.schedule(() -> x = 10 * x + 3, 30, MILLISECONDS);
          pool.schedule(() -> x = 10 * x + 1, 10, MILLISECONDS);
          pool.shutdown();
        });
    assertTrue(pool.awaitTermination(Long.MAX_VALUE, DAYS));
    Outcomes.record(x);
  }

  @ModelCheck(outcomes = {"312", "123", "132"})
  void butAWaitForATaskThatIsOvertakenHasTakenItsTime() throws Exception {
    var pool = Executors.newScheduledThreadPool(1);
    pool.schedule(() -> x = 10 * x + 3, 30, MILLISECONDS);
    pool.execute(
        () -> {
          x = 10 * x + 1;
          pool.schedule(() -> x = 10 * x + 2, 10, MILLISECONDS);
          pool.shutdown();
        });
    assertTrue(pool.awaitTermination(Long.MAX_VALUE, DAYS));
    Outcomes.record(x);
  }

  @ModelCheck(expect = DATA_RACE)
  void delaysOrderNothingBetweenTwo() throws Exception {
    var pool = Executors.newScheduledThreadPool(2);
    pool.schedule(() -> x++, 10, MILLISECONDS);
    pool.schedule(() -> x++, 20, MILLISECONDS);
    end(pool);
  }

  @ModelCheck(outcomes = {"true, 0", "true, 1", "false, 1"})
  void aCancelledTaskMayHaveBegun() throws Exception {
    var pool = Executors.newScheduledThreadPool(2);
    boolean cancelled = pool.schedule(() -> x++, 10, MILLISECONDS).cancel(false);
    end(pool);
    Outcomes.record(cancelled, x);
  }

  @ModelCheck(outcomes = {"true, 0", "false, 1"})
  void aShutdownMayDropADelayedTask() throws Exception {
    var pool = new ScheduledThreadPoolExecutor(1);
    pool.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    Future<?> task = pool.schedule(() -> x++, 10, MILLISECONDS);
    end(pool);
    Outcomes.record(task.isCancelled(), x);
  }

  @ModelCheck(outcomes = {"ran", "late"})
  void aDelayMayOutlastATestsTimeOut() throws Exception {
    var pool = Executors.newScheduledThreadPool(1);
    try {
      Outcomes.record(pool.schedule(() -> "ran", 10, SECONDS).get(1, SECONDS));
    } catch (TimeoutException e) {
      Outcomes.record("late");
    }
    pool.shutdown();
  }

  @ModelCheck(outcomes = {"3", "4"})
  void aFullQueueMakesAPoolGrowAndThenReject() throws Exception {
    var pool = new ThreadPoolExecutor(1, 2, 1, SECONDS, new ArrayBlockingQueue<>(1));
    var gate = new CountDownLatch(1);
    try {
      pool.execute(Tasks.unchecked(gate::await));
      for (x = 1; x < 4; x++) {
        pool.execute(() -> {});
      }
    } catch (RejectedExecutionException e) {
      assertEquals(3, x);
    }
    gate.countDown();
    pool.shutdown();
    Outcomes.record(x);
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aCoreWorkerMayTimeOut() throws Exception {
    var pool = new ThreadPoolExecutor(1, 1, 1, SECONDS, new LinkedBlockingQueue<>());
    pool.allowCoreThreadTimeOut(true);
    recordReuse(pool);
  }

  @ModelCheck(outcomes = "true")
  void butOnlyIfThatIsAllowed() throws Exception {
    recordReuse(new ThreadPoolExecutor(1, 2, 1, SECONDS, new LinkedBlockingQueue<>()));
  }

  @ModelCheck(outcomes = {"true", "rejected"})
  void aHandOffFailsUntilTheWorkerIsBack() throws Exception {
    var pool = new ThreadPoolExecutor(1, 1, 1, SECONDS, new SynchronousQueue<>());
    try {
      recordReuse(pool);
    } catch (RejectedExecutionException e) {
      Outcomes.record("rejected");
      pool.shutdown();
    }
  }

  @ModelCheck(outcomes = "1234")
  void aSubclasssHooksRunInOrder() throws Exception {
    var pool =
        new ThreadPoolExecutor(1, 1, 0, SECONDS, new LinkedBlockingQueue<>()) {
          @Override
          protected void beforeExecute(Thread worker, Runnable task) {
            x = 1;
          }

          @Override
          protected void afterExecute(Runnable task, Throwable thrown) {
            x = 10 * x + 3;
          }

          @Override
          protected void terminated() {
            x = 10 * x + 4;
          }
        };
    pool.execute(() -> x = 10 * x + 2);
    end(pool);
    Outcomes.record(x);
  }

  @ModelCheck(expect = DATA_RACE)
  void butAFutureIsDoneBeforeTheHookAfterIt() throws Exception {
    var pool =
        new ThreadPoolExecutor(1, 1, 0, SECONDS, new LinkedBlockingQueue<>()) {
          @Override
          protected void afterExecute(Runnable task, Throwable thrown) {
            x++;
          }
        };
    pool.submit(() -> {}).get();
    Outcomes.record(x);
    pool.shutdown();
  }

  private static void recordReuse(ExecutorService pool) throws Exception {
    Thread first = pool.submit(Thread::currentThread).get();
    Outcomes.record(pool.submit(Thread::currentThread).get() == first);
    pool.shutdown();
  }

  private static void end(ExecutorService pool) throws InterruptedException {
    pool.shutdown();
    assertTrue(pool.awaitTermination(Long.MAX_VALUE, DAYS));
  }
}
