package example.existing;

import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static dev.jmmcheck.ViolationKind.LIVELOCK;
import static example.existing.Tasks.start;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import example.existing.Tasks.Task;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** Who is woken, by what, and after what. */
class WakeUpOrderTest {
  volatile boolean secondRan;

  @ModelCheck(outcomes = {"signalled", "interrupted"})
  void anInterruptRacesWithALaterNotify() throws Exception {
    Thread main = Thread.currentThread();
    synchronized (this) {
      start(
          () -> {
            synchronized (this) {
              main.interrupt();
              notify();
            }
          });
      recordEndOf(this::wait);
    }
  }

  @ModelCheck(outcomes = {"signalled", "interrupted"})
  void andWithALaterSignal() throws Exception {
    signalAndInterrupt(true);
  }

  @ModelCheck(outcomes = "signalled")
  void butNotWithAnEarlierOne() throws Exception {
    signalAndInterrupt(false);
  }

  @ModelCheck
  void aWaiterThatHasGivenUpTakesNoSignal() throws Exception {
    var lock = new ReentrantLock();
    Condition changed = lock.newCondition();
    Thread main = Thread.currentThread();
    lock.lock();
    start(
        () -> {
          lock.lock();
          start(
              () -> {
                lock.lock();
                main.interrupt();
                changed.signal();
                lock.unlock();
              });
          changed.await();
          lock.unlock();
        });
    try {
      changed.await();
      changed.signal();
    } catch (InterruptedException e) {
      // The signal has gone to the other waiter.
    }
    lock.unlock();
  }

  @ModelCheck(expect = DEADLOCK)
  void aLaterCallbackRunsBeforeAWaiterIsWoken() throws Exception {
    var future = new CompletableFuture<String>();
    var woken = new CountDownLatch(1);
    start(
        () -> {
          future.thenRun(Tasks.unchecked(woken::await));
          future.complete("done");
        });
    future.join();
    woken.countDown();
  }

  @ModelCheck
  void anAsynchronousOneDoesNot() throws Exception {
    var future = new CompletableFuture<String>();
    var woken = new CountDownLatch(1);
    start(
        () -> {
          future.thenRunAsync(Tasks.unchecked(woken::await));
          future.complete("done");
        });
    future.join();
    woken.countDown();
  }

  @ModelCheck(outcomes = {"0", "1"})
  void aWaiterCountsAsADependent() {
    var future = new CompletableFuture<String>();
    start(future::join);
    Outcomes.record(future.getNumberOfDependents());
    future.complete("done");
  }

  @ModelCheck(outcomes = "0")
  void untilItTimesOut() {
    var future = new CompletableFuture<String>();
    assertThrows(TimeoutException.class, () -> future.get(1, SECONDS));
    Outcomes.record(future.getNumberOfDependents());
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aTaskMayTakeThePlaceOfAWorkerThatDied() {
    runInOrder(
        () -> {
          throw new IllegalStateException();
        });
  }

  @ModelCheck(outcomes = "true")
  void butOtherwiseWaitsItsTurn() {
    runInOrder(() -> {});
  }

  @ModelCheck(expect = DEADLOCK)
  void aShutdownWhileTheOnlyWorkerIsMadeStrandsAQueuedTask() throws Exception {
    submitAndShutDown(1);
  }

  @ModelCheck
  void butNotIfItGetsAWorkerOfItsOwn() throws Exception {
    submitAndShutDown(2);
  }

  @ModelCheck
  void aTimedOfferMeetsAPollInALoop() throws Exception {
    var queue = new SynchronousQueue<String>();
    start(
        () -> {
          while (!queue.offer("a", 1, SECONDS)) {}
        });
    while (queue.poll() == null) {}
  }

  @ModelCheck
  void andATimedPollMeetsATransfer() throws Exception {
    var queue = new LinkedTransferQueue<String>();
    start(
        () -> {
          while (!queue.tryTransfer("a")) {}
        });
    while (queue.poll(1, SECONDS) == null) {}
  }

  @ModelCheck(expect = LIVELOCK)
  void butOneOfThemHasToWait() {
    var queue = new SynchronousQueue<String>();
    start(
        () -> {
          while (!queue.offer("a")) {}
        });
    while (queue.poll() == null) {}
  }

  @ModelCheck(expect = LIVELOCK)
  void andOneOfThemHasToGive() throws Exception {
    var queue = new SynchronousQueue<String>();
    start(
        () -> {
          while (queue.poll() == null) {}
        });
    while (queue.poll(1, SECONDS) == null) {}
  }

  private void submitAndShutDown(int workers) throws InterruptedException {
    var pool = (ThreadPoolExecutor) Executors.newFixedThreadPool(workers);
    pool.setRejectedExecutionHandler((task, where) -> {});
    Thread other = start(() -> pool.execute(() -> {}));
    pool.execute(() -> {});
    pool.shutdown();
    other.join();
    pool.awaitTermination(Long.MAX_VALUE, DAYS);
  }

  private void runInOrder(Runnable first) {
    ThreadFactory forgiving =
        task -> {
          var thread = new Thread(task);
          thread.setUncaughtExceptionHandler((where, thrown) -> {});
          return thread;
        };
    ExecutorService pool = Executors.newFixedThreadPool(1, forgiving);
    pool.execute(first);
    pool.execute(() -> secondRan = true);
    pool.execute(() -> Outcomes.record(secondRan));
    pool.shutdown();
  }

  private static void signalAndInterrupt(boolean interruptsFirst) throws Exception {
    var lock = new ReentrantLock();
    Condition changed = lock.newCondition();
    Thread main = Thread.currentThread();
    lock.lock();
    start(
        () -> {
          lock.lock();
          if (interruptsFirst) {
            main.interrupt();
          }
          changed.signal();
          main.interrupt();
          lock.unlock();
        });
    recordEndOf(changed::await);
  }

  private static void recordEndOf(Task wait) throws Exception {
    try {
      wait.run();
      Outcomes.record("signalled");
    } catch (InterruptedException e) {
      Outcomes.record("interrupted");
    }
  }
}
