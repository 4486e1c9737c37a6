package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static java.util.concurrent.CompletableFuture.runAsync;
import static java.util.concurrent.CompletableFuture.supplyAsync;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.junit.ModelCheck;
import example.existing.Tasks.Task;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Exchanger;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The common pool has few workers, and uses them again. */
class CommonPoolTest {
  int data;

  @ModelCheck(expect = DEADLOCK)
  void tasksThatWaitForALaterOneStarveIt() throws Exception {
    waitForALaterTask(2);
  }

  @ModelCheck
  void unlessAWorkerIsLeft() throws Exception {
    waitForALaterTask(1);
  }

  @ModelCheck
  void orItWasSubmittedFirst() throws Exception {
    var opened = new CountDownLatch(1);
    execute(opened::countDown);
    execute(opened::await);
    execute(opened::await);
    opened.await();
  }

  @ModelCheck
  void managedBlockingAddsAWorker() throws Exception {
    var opened = new CompletableFuture<String>();
    var done = new CountDownLatch(1);
    for (int i = 0; i < ForkJoinPool.getCommonPoolParallelism(); i++) {
      execute(opened::join);
    }
    execute(done::countDown);
    done.await();
  }

  @ModelCheck(expect = DEADLOCK)
  void butOnlyIfNoneIsLeftActive() throws Exception {
    var opened = new CountDownLatch(1);
    execute(opened::await);
    execute(new CompletableFuture<String>()::join);
    execute(opened::countDown);
    opened.await();
  }

  @ModelCheck(expect = DEADLOCK)
  void tasksThatWaitForAMonitorStarveOneToo() throws Exception {
    var done = new CountDownLatch(1);
    Task locking =
        () -> {
          synchronized (this) {
            data++;
          }
        };
    synchronized (this) {
      execute(locking);
      execute(locking);
      execute(done::countDown);
      done.await();
    }
  }

  @ModelCheck(outcomes = {"true", "false"})
  void twoTasksMayShareAWorker() {
    var first = supplyAsync(Thread::currentThread).join();
    Outcomes.record(first.equals(supplyAsync(Thread::currentThread).join()));
  }

  @ModelCheck
  void butNotAtOnce() throws Exception {
    var names = new Exchanger<String>();
    execute(() -> names.exchange(Thread.currentThread().getName()));
    Task other =
        () -> {
          String own = Thread.currentThread().getName();
          assertNotEquals(own, names.exchange(own));
          assertTrue(Thread.currentThread() instanceof ForkJoinWorkerThread);
        };
    execute(other);
  }

  @ModelCheck(expect = ASSERTION)
  void aThreadLocalLeaksToATaskThatWasQueuedEarlier() {
    var user = new ThreadLocal<String>();
    var queued = new CountDownLatch(1);
    execute(
        () -> {
          queued.await();
          user.set("first");
        });
    var seen = supplyAsync(user::get);
    queued.countDown();
    assertNull(seen.join());
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aLockThatIsLeftLockedIsTheWorkers() {
    var lock = new ReentrantLock();
    runAsync(lock::lock).join();
    Outcomes.record(supplyAsync(lock::tryLock).join());
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aWorkerThatJoinsMayRunTheOtherTaskItself() {
    var lock = new ReentrantLock();
    var outer =
        supplyAsync(
            () -> {
              lock.lock();
              boolean held = supplyAsync(lock::isHeldByCurrentThread).join();
              lock.unlock();
              return held;
            });
    Outcomes.record(outer.join());
  }

  @ModelCheck(outcomes = {"1", "2"})
  void aScenarioThatAsksForTheBoundIsHeldToIt() throws Exception {
    Outcomes.record(runningAtOnce(ForkJoinPool.getCommonPoolParallelism() + 1));
  }

  @ModelCheck(outcomes = {"1", "2", "3"})
  void anotherMayRunOnALargerMachine() throws Exception {
    Outcomes.record(runningAtOnce(3));
  }

  @ModelCheck(expect = DATA_RACE)
  void workersOrderNoTasksThatRunAtOnce() {
    execute(() -> data = Thread.currentThread().getPriority());
    execute(() -> data = 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"getOwnThread", "getUnderLock", "invokeAllUnderLock"})
  void aThreadThatWaitsMayRunTheTaskItselfOnAnOlderJdk(String scenario) {
    Result result = Checker.create().withoutTraces().check(CommonPoolTest.class, scenario);

    result.assertVerified();
    assertThat(result.outcomes().containsKey("true")).isEqualTo(Runtime.version().feature() < 25);
    assertThat(result.outcomes()).containsKey("false");
  }

  void getOwnThread() throws Exception {
    ExecutorService pool = ForkJoinPool.commonPool();
    Outcomes.record(pool.submit(Thread::currentThread).get().equals(Thread.currentThread()));
  }

  void getUnderLock() throws Exception {
    ExecutorService pool = ForkJoinPool.commonPool();
    var lock = new ReentrantLock();
    lock.lock();
    Outcomes.record(pool.submit(lock::isHeldByCurrentThread).get());
  }

  void invokeAllUnderLock() throws Exception {
    ExecutorService pool = ForkJoinPool.commonPool();
    var lock = new ReentrantLock();
    lock.lock();
    Callable<Boolean> task = lock::isHeldByCurrentThread;
    List<Future<Boolean>> results = pool.invokeAll(List.of(task, task));
    Outcomes.record(results.get(0).get() && results.get(1).get());
  }

  @Test
  void aCancelInterruptsOnlyOnANewerJdk() {
    Result result = Checker.create().withoutTraces().check(CommonPoolTest.class, "cancel");

    assertThat(result.outcomes().containsKey("true")).isEqualTo(Runtime.version().feature() >= 22);
    assertThat(result.outcomes()).containsKey("false");
  }

  void cancel() {
    ExecutorService pool = ForkJoinPool.commonPool();
    pool.submit(() -> Outcomes.record(Thread.interrupted())).cancel(true);
  }

  @Test
  void tasksThatCannotTellCostNoExecutions() {
    assertThat(Checker.create().check(CommonPoolTest.class, "threeTasks").executions()).isOne();
  }

  void threeTasks() {
    for (int i = 0; i < 3; i++) {
      execute(() -> {});
    }
  }

  /** How many tasks the last one finds running, with itself. */
  private static int runningAtOnce(int tasks) {
    var running = new AtomicInteger();
    for (int i = 1; i < tasks; i++) {
      execute(
          () -> {
            running.incrementAndGet();
            running.decrementAndGet();
          });
    }
    return supplyAsync(() -> Thread.currentThread().isDaemon() ? running.get() + 1 : 0).join();
  }

  private static void waitForALaterTask(int waiters) throws InterruptedException {
    var opened = new CountDownLatch(1);
    for (int i = 0; i < 2; i++) {
      execute(i < waiters ? opened::await : () -> {});
    }
    execute(opened::countDown);
    opened.await();
  }

  private static void execute(Task task) {
    ForkJoinPool.commonPool().execute(Tasks.unchecked(task));
  }
}
