package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static example.existing.Tasks.start;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;

/** The running JDK's futures and thread pools. */
class ExecutorsTest {
  int data;

  @ModelCheck
  void aFutureTaskPublishes() throws Exception {
    var task = new FutureTask<>(() -> data = 1);
    new Thread(task).start();
    assertEquals(task.get(), data);
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aTaskIsCancelledOrDone() throws Exception {
    var task = new FutureTask<>(() -> 1);
    new Thread(task).start();
    boolean cancelled = task.cancel(true);
    if (cancelled) {
      assertThrows(CancellationException.class, task::get);
    } else {
      assertEquals(1, task.get());
    }
    Outcomes.record(cancelled);
  }

  @ModelCheck
  void aCompletableFutureRunsItsStageOnce() throws Exception {
    var future = new CompletableFuture<Integer>();
    start(() -> future.complete(1));
    future.thenAccept(value -> data += value).join();
    assertEquals(1, data);
  }

  @ModelCheck(expect = DATA_RACE)
  void aStageMayRunOnTheOtherThread() {
    var future = new CompletableFuture<Integer>();
    start(() -> future.complete(1));
    future.thenAccept(value -> data += value);
    future.join();
    data++;
  }

  @ModelCheck(expect = DEADLOCK)
  void aFutureThatNobodyCompletes() {
    new CompletableFuture<String>().join();
  }

  @ModelCheck
  void asynchronousStagesAreCombined() {
    var first = CompletableFuture.supplyAsync(() -> 1);
    assertEquals(3, first.thenCombine(CompletableFuture.supplyAsync(() -> 2), Integer::sum).join());
  }

  @ModelCheck(expect = DATA_RACE)
  void asynchronousStagesRace() {
    CompletableFuture.allOf(
            CompletableFuture.runAsync(() -> data++), CompletableFuture.runAsync(() -> data++))
        .join();
  }

  @ModelCheck
  void aFailureReachesTheCaller() {
    var future = CompletableFuture.supplyAsync(() -> 1 / data);
    assertInstanceOf(
        ArithmeticException.class, assertThrows(ExecutionException.class, future::get).getCause());
  }

  @ModelCheck(outcomes = {"1", "0"})
  void aFutureMayTimeOut() {
    var future = new CompletableFuture<Integer>();
    start(() -> future.complete(1));
    try {
      Outcomes.record(future.get(1, SECONDS));
    } catch (TimeoutException | InterruptedException | ExecutionException e) {
      Outcomes.record(0);
    }
  }

  @ModelCheck
  void aPoolRunsATask() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(1);
    pool.submit(() -> data++).get();
    assertEquals(1, data);
    pool.shutdown();
  }

  @ModelCheck(expect = DEADLOCK)
  void aPoolThatIsNotShutDownKeepsTheJvmAlive() throws Exception {
    Executors.newFixedThreadPool(1).submit(() -> data++).get();
  }

  @ModelCheck
  void oneWorkerRunsTasksInTurn() throws Exception {
    addTwice(Executors.newSingleThreadExecutor());
  }

  @ModelCheck(expect = DATA_RACE)
  void twoWorkersDoNot() throws Exception {
    addTwice(Executors.newFixedThreadPool(2));
  }

  @ModelCheck
  void twoWorkersCountAtomically() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(2);
    var count = new AtomicInteger();
    Future<?> first = pool.submit(count::incrementAndGet);
    Future<?> second = pool.submit(count::incrementAndGet);
    first.get();
    second.get();
    pool.shutdown();
    assertEquals(2, count.get());
  }

  @ModelCheck
  void terminationOrders() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(1);
    pool.execute(() -> data++);
    pool.shutdown();
    if (pool.awaitTermination(1, SECONDS)) {
      assertEquals(1, data);
    }
  }

  @ModelCheck(expect = {DATA_RACE, ASSERTION})
  void shutdownAloneDoesNot() {
    ExecutorService pool = Executors.newFixedThreadPool(1);
    pool.execute(() -> data++);
    pool.shutdown();
    assertEquals(1, data);
  }

  @ModelCheck(expect = DEADLOCK)
  void aTaskThatWaitsForItsOwnPool() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(1);
    pool.submit(() -> pool.submit(() -> 1).get()).get();
    pool.shutdown();
  }

  @ModelCheck
  void aCachedPoolRunsATask() throws Exception {
    ExecutorService pool = Executors.newCachedThreadPool();
    pool.submit(() -> data++).get();
    assertEquals(1, data);
    pool.shutdown();
  }

  @ModelCheck
  void aScheduledTaskRuns() throws Exception {
    ScheduledExecutorService pool = Executors.newSingleThreadScheduledExecutor();
    pool.schedule(() -> data++, 1, SECONDS).get();
    assertEquals(1, data);
    pool.shutdown();
  }

  @ModelCheck
  void invokeAllWaitsForEveryTask() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(2);
    var count = new AtomicInteger();
    Callable<Integer> add = count::incrementAndGet;
    pool.invokeAll(List.of(add, add));
    assertEquals(2, count.get());
    pool.shutdownNow();
  }

  @ModelCheck
  void aCompletionServiceGivesEachResult() throws Exception {
    ExecutorService pool = Executors.newCachedThreadPool();
    var service = new ExecutorCompletionService<Integer>(pool);
    service.submit(() -> 1);
    service.submit(() -> 2);
    assertEquals(3, service.take().get() + service.take().get());
  }

  @ModelCheck
  void aLoopAwaitsTermination() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(2);
    var count = new AtomicInteger();
    for (int i = 0; i < 3; i++) {
      pool.execute(count::incrementAndGet);
    }
    pool.shutdown();
    while (!pool.awaitTermination(1, SECONDS)) {
      Thread.yield();
    }
    assertEquals(3, count.get());
  }

  @ModelCheck
  void stagesRunOnAPool() {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    assertEquals(
        2,
        CompletableFuture.supplyAsync(() -> ++data, pool).thenApplyAsync(n -> ++data, pool).join());
    pool.shutdown();
  }

  private void addTwice(ExecutorService pool) throws Exception {
    Future<?> first = pool.submit(() -> data++);
    Future<?> second = pool.submit(() -> data++);
    first.get();
    second.get();
    pool.shutdown();
    assertEquals(2, data);
  }
}
