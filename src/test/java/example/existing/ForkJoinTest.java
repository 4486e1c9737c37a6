package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static java.util.concurrent.ForkJoinPool.commonPool;
import static java.util.concurrent.ForkJoinPool.defaultForkJoinWorkerThreadFactory;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CountedCompleter;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RecursiveAction;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;

/** A forked task may be stolen, or run by the thread that joins it. */
@SuppressWarnings({"serial", "FutureReturnValueIgnored"})
class ForkJoinTest {
  int data;

  /** Splits a range down to single numbers. */
  private static final class Each extends RecursiveAction {
    final int from;
    final int to;
    final IntConsumer action;

    Each(int from, int to, IntConsumer action) {
      this.from = from;
      this.to = to;
      this.action = action;
    }

    @Override
    protected void compute() {
      if (to - from == 1) {
        action.accept(from);
      } else {
        int middle = (from + to) / 2;
        invokeAll(new Each(from, middle, action), new Each(middle, to, action));
      }
    }
  }

  /** Forks a part for each number but the first, and counts so many of them. */
  private static final class Counted extends CountedCompleter<Void> {
    final int[] squares;
    final int index;

    Counted(Counted parent, int pending, int[] squares, int index) {
      super(parent, pending);
      this.squares = squares;
      this.index = index;
    }

    @Override
    public void compute() {
      for (int i = 1; index == 0 && i < squares.length; i++) {
        new Counted(this, 0, squares, i).fork();
      }
      squares[index] = index * index;
      tryComplete();
    }
  }

  @ModelCheck
  void forkAndJoinOrderTheParts() {
    int[] values = {1, 2, 3, 4};
    commonPool().invoke(new Each(0, 4, i -> values[i] *= 2));
    assertEquals(20, values[0] + values[1] + values[2] + values[3]);
  }

  @ModelCheck(expect = DATA_RACE)
  void butNotEachOther() {
    new Each(0, 4, i -> data++).invoke();
  }

  @ModelCheck
  void aCompleterWaitsForTheCountedParts() {
    int[] squares = new int[3];
    new Counted(null, 2, squares, 0).invoke();
    assertEquals(5, squares[1] + squares[2]);
  }

  @ModelCheck(expect = {DATA_RACE, ASSERTION})
  void andForNoOthers() {
    int[] squares = new int[3];
    new Counted(null, 1, squares, 0).invoke();
    assertEquals(5, squares[1] + squares[2]);
  }

  @ModelCheck(outcomes = {"mine", "null"})
  void aJoinerMayRunTheTaskWithItsLocals() {
    var user = new ThreadLocal<String>();
    user.set("mine");
    Outcomes.record(ForkJoinTask.adapt(user::get).fork().join());
  }

  @ModelCheck(outcomes = {"true", "false"})
  void andWithItsLocks() {
    var lock = new ReentrantLock();
    lock.lock();
    Outcomes.record(ForkJoinTask.adapt(lock::isHeldByCurrentThread).fork().join());
  }

  @ModelCheck(outcomes = {"true", "false"})
  void alsoATaskThatItsThiefHasForked() {
    var pool = new ForkJoinPool(2);
    Callable<Boolean> outer =
        () -> {
          Thread joiner = Thread.currentThread();
          Callable<Boolean> thief =
              () ->
                  !Thread.currentThread().equals(joiner)
                      && ForkJoinTask.adapt(Thread::currentThread).fork().join().equals(joiner);
          return ForkJoinTask.adapt(thief).fork().join();
        };
    Outcomes.record(pool.submit(outer).join());
  }

  @ModelCheck(expect = DEADLOCK)
  void aThiefNeedsTheJoinersMonitor() {
    synchronized (this) {
      ForkJoinTask.adapt(this::increment).fork().join();
    }
  }

  @ModelCheck
  void oneWorkerRunsOneTaskAtATime() {
    new ForkJoinPool(1).invoke(new Each(0, 3, i -> data++));
    assertEquals(3, data);
  }

  @ModelCheck(expect = DATA_RACE)
  void twoDoNot() {
    new ForkJoinPool(2).invoke(new Each(0, 3, i -> data++));
  }

  @ModelCheck(outcomes = {"21, 12"})
  void aWorkerTakesItsNewestTaskUnlessInAsyncMode() {
    Outcomes.record(orderOfTwoForks(false), orderOfTwoForks(true));
  }

  @ModelCheck(expect = DEADLOCK)
  void aWorkerThatWaitsStarvesThePool() throws Exception {
    var pool = new ForkJoinPool(1);
    var opened = new CountDownLatch(1);
    pool.execute(Tasks.unchecked(opened::await));
    pool.submit(opened::countDown).get();
  }

  @ModelCheck
  void unlessThePoolIsTold() throws Exception {
    var pool = new ForkJoinPool(1);
    var opened = new CountDownLatch(1);
    var blocker =
        new ForkJoinPool.ManagedBlocker() {
          @Override
          public boolean block() throws InterruptedException {
            opened.await();
            return true;
          }

          @Override
          public boolean isReleasable() {
            return opened.getCount() == 0;
          }
        };
    pool.execute(Tasks.unchecked(() -> ForkJoinPool.managedBlock(blocker)));
    pool.submit(opened::countDown).get();
  }

  @ModelCheck
  void terminationFollowsEveryTask() throws Exception {
    ExecutorService pool = Executors.newWorkStealingPool(2);
    pool.execute(() -> ForkJoinTask.adapt(() -> data++).fork());
    pool.shutdown();
    assertThrows(RejectedExecutionException.class, () -> pool.execute(() -> {}));
    assertTrue(pool.awaitTermination(10, SECONDS));
    assertEquals(1, data);
  }

  @ModelCheck(expect = {DATA_RACE, ASSERTION})
  void shutdownDoesNot() {
    ExecutorService pool = Executors.newWorkStealingPool(2);
    pool.execute(() -> data++);
    pool.shutdown();
    assertEquals(1, data);
  }

  @ModelCheck(outcomes = {"true", "false"})
  void shutdownNowCancelsOrInterrupts() throws Exception {
    var pool = new ForkJoinPool(1);
    ForkJoinTask<?> task = pool.submit(() -> new LinkedBlockingQueue<String>().take());
    pool.shutdownNow();
    assertTrue(pool.awaitTermination(10, SECONDS));
    Outcomes.record(task.isCancelled());
  }

  @ModelCheck
  void quiescenceFollowsEveryTask() {
    ForkJoinTask.adapt(() -> ForkJoinTask.adapt(() -> data++).fork()).fork();
    assertTrue(commonPool().awaitQuiescence(10, SECONDS));
    assertEquals(1, data);
  }

  @ModelCheck
  void alsoForAWorker() {
    Runnable outer =
        () -> {
          ForkJoinTask.adapt(() -> data++).fork();
          ForkJoinTask.helpQuiesce();
          assertEquals(1, data);
        };
    new ForkJoinPool(2).submit(outer).join();
  }

  @ModelCheck(outcomes = {"true", "false"})
  void butItMayNotHaveComeYet() {
    commonPool().execute(() -> {});
    Outcomes.record(commonPool().isQuiescent());
  }

  @ModelCheck
  void aFactorysWorkersStartAndEnd() throws Exception {
    var alive = new AtomicInteger();
    class Worker extends ForkJoinWorkerThread {
      Worker(ForkJoinPool pool) {
        super(pool);
        setDaemon(true);
        setName("own");
      }

      @Override
      protected void onStart() {
        alive.incrementAndGet();
      }

      @Override
      protected void onTermination(Throwable exception) {
        alive.decrementAndGet();
      }
    }
    var pool = new ForkJoinPool(2, Worker::new, null, true) {};
    assertEquals(
        "own1", pool.submit(() -> Thread.currentThread().getName() + alive).get(1, SECONDS));
    pool.shutdown();
    assertTrue(pool.awaitTermination(10, SECONDS));
    assertEquals(0, alive.get());
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aPoolEndsWithOneWorkerOrTwo() throws Exception {
    var pool = new ForkJoinPool(2);
    var first = pool.submit(Thread::currentThread);
    var second = pool.submit(Thread::currentThread);
    pool.shutdown();
    assertTrue(pool.awaitTermination(10, SECONDS));
    Outcomes.record(first.join().equals(second.join()));
  }

  @ModelCheck
  void aHandlerTakesWhatATaskThrows() {
    var caught = new CompletableFuture<String>();
    new ForkJoinPool(
            1,
            defaultForkJoinWorkerThreadFactory,
            (thread, thrown) -> caught.complete(thrown.getMessage()),
            false)
        .execute(() -> fail("lost"));
    assertEquals("lost", caught.join());
  }

  @ModelCheck(outcomes = {"true", "false"})
  void anotherThreadThanTheThrowerGetsACopy() {
    ForkJoinTask<?> task = ForkJoinTask.adapt(() -> fail("first")).fork();
    Outcomes.record(assertThrows(IllegalStateException.class, task::join).getCause() == null);
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aCancelMayComeTooLate() {
    ForkJoinTask<?> task = ForkJoinTask.adapt(() -> {}).fork();
    boolean cancelled = task.cancel(false);
    if (cancelled) {
      assertThrows(CancellationException.class, task::join);
    }
    Outcomes.record(cancelled);
  }

  @ModelCheck(outcomes = {"true, 0", "false, 1"})
  void soMayAnUnfork() {
    ForkJoinTask<?> task = ForkJoinTask.adapt(() -> data++).fork();
    boolean taken = task.tryUnfork();
    if (!taken) {
      task.quietlyJoin();
    }
    Outcomes.record(taken, data);
  }

  @ModelCheck(outcomes = {"1", "late"})
  void aTimedGetMayTimeOut() throws Exception {
    try {
      Outcomes.record(new ForkJoinPool(1).submit(() -> 1).get(5, MILLISECONDS));
    } catch (TimeoutException e) {
      Outcomes.record("late");
    }
  }

  @ModelCheck
  void invokeAnyFailsOnlyIfAllDo() throws Exception {
    var pool = new ForkJoinPool(2);
    Callable<Integer> failing =
        () -> {
          throw new IOException();
        };
    assertEquals(1, pool.invokeAny(List.of(failing, () -> 1)));
  }

  @ModelCheck
  void andThenWithTheCheckedException() {
    Callable<Integer> failing =
        () -> {
          throw new IOException();
        };
    Throwable thrown =
        assertThrows(ExecutionException.class, () -> commonPool().invokeAny(List.of(failing)));
    assertTrue(thrown.getCause() instanceof IOException);
    assertFalse(ForkJoinTask.inForkJoinPool());
  }

  @ModelCheck
  void aConcurrentMapsBulkOperationCombinesItsParts() {
    assertEquals(3, spreadMap().reduceValues(1, Integer::sum));
  }

  @ModelCheck(expect = DATA_RACE)
  void whichRunAtOnce() {
    spreadMap().forEach(1, (key, value) -> data++);
  }

  @Test
  void tasksThatCannotTellWhoRunsThemCostFewExecutions() {
    assertThat(Checker.create().check(ForkJoinTest.class, "eightParts").executions())
        .isLessThanOrEqualTo(128);
  }

  @Test
  void aPoolThatCanScheduleRefusesTo() {
    assumeTrue(ScheduledExecutorService.class.isAssignableFrom(ForkJoinPool.class));

    assertThatThrownBy(() -> Checker.create().check(ForkJoinTest.class, "schedule"))
        .hasMessageContaining("ForkJoinPool.schedule cannot be checked");
  }

  void schedule() {
    ((ScheduledExecutorService) commonPool()).schedule(() -> {}, 1, SECONDS);
  }

  void eightParts() {
    new ForkJoinPool(2).invoke(new Each(0, 8, i -> {}));
  }

  private synchronized void increment() {
    data++;
  }

  private static ConcurrentHashMap<Integer, Integer> spreadMap() {
    var map = new ConcurrentHashMap<Integer, Integer>();
    map.put(0, 1);
    map.put(15, 2);
    return map;
  }

  private static String orderOfTwoForks(boolean asyncMode) {
    var order = new StringBuilder();
    var done = new CountDownLatch(2);
    new ForkJoinPool(1, defaultForkJoinWorkerThreadFactory, null, asyncMode)
        .execute(
            () -> {
              for (String name : List.of("1", "2")) {
                Runnable task =
                    () -> {
                      order.append(name);
                      done.countDown();
                    };
                ForkJoinTask.adapt(task).fork();
              }
            });
    Tasks.unchecked(done::await).run();
    return order.toString();
  }

  private static void fail(String message) {
    throw new IllegalStateException(message);
  }
}
