package example.existing;

import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static example.existing.Tasks.start;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import example.existing.Tasks.Task;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Exchanger;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The JDK's locks and futures park, which the scenario's own park can tell. */
class ParkPermitTest {
  volatile boolean ready;

  /** A call that waits, and the one that another thread makes to end the wait. */
  private record Wait(Task await, Task end) {}

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lock",
        "readLock",
        "writeLock",
        "stamp",
        "semaphore",
        "latch",
        "exchanger",
        "task",
        "stage",
        "pool"
      })
  void aWaitUsesUpThePermitOfALaterPark(String kind) {
    Checker checker = Checker.create().strictTimeouts().withoutTraces();

    assertThat(checker.check(ParkPermitTest.class, "waitAndPark", kind, "false").violation())
        .contains(DEADLOCK);
    checker.check(ParkPermitTest.class, "waitAndPark", kind, "true").assertVerified();
  }

  void waitAndPark(String kind, String looksAgain) throws Exception {
    Wait wait = waitOf(kind);
    Thread sleeper =
        start(
            () -> {
              wait.await().run();
              if (!(Boolean.parseBoolean(looksAgain) && ready)) {
                LockSupport.park();
              }
            });
    wait.end().run();
    ready = true;
    LockSupport.unpark(sleeper);
  }

  @ModelCheck(expect = DEADLOCK)
  void soDoesATimedWaitThatEndsInTime() throws Exception {
    var latch = new CountDownLatch(1);
    LockSupport.unpark(Thread.currentThread());
    start(latch::countDown);
    if (latch.await(1, SECONDS)) {
      LockSupport.park();
    }
  }

  @ModelCheck
  void butNotOneWithNoTime() throws Exception {
    var latch = new CountDownLatch(1);
    LockSupport.unpark(Thread.currentThread());
    start(latch::countDown);
    if (latch.await(0, SECONDS)) {
      LockSupport.park();
    }
  }

  @ModelCheck
  void aLockThatNobodyHoldsKeepsThePermit() {
    var lock = new ReentrantLock();
    LockSupport.unpark(Thread.currentThread());
    lock.lock();
    lock.unlock();
    LockSupport.park();
  }

  @ModelCheck(expect = DEADLOCK)
  void aConditionsTimeOutDoesNot() throws Exception {
    var lock = new ReentrantLock();
    LockSupport.unpark(Thread.currentThread());
    lock.lock();
    assertFalse(lock.newCondition().await(1, SECONDS));
    LockSupport.park();
  }

  @ModelCheck
  void butAMonitorsDoes() throws Exception {
    LockSupport.unpark(Thread.currentThread());
    synchronized (this) {
      wait(1);
    }
    LockSupport.park();
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aWaitMayLeaveAPermitBehind() throws Exception {
    var latch = new CountDownLatch(1);
    start(latch::countDown);
    latch.await();
    Thread main = Thread.currentThread();
    start(
        () -> {
          ready = true;
          LockSupport.unpark(main);
        });
    LockSupport.park();
    Outcomes.record(ready);
  }

  private static Wait waitOf(String kind) {
    var plain = new ReentrantLock();
    var both = new ReentrantReadWriteLock();
    var stamped = new StampedLock();
    var permits = new Semaphore(0);
    var latch = new CountDownLatch(1);
    var exchanger = new Exchanger<String>();
    var task = new FutureTask<>(() -> 1);
    var stage = new CompletableFuture<String>();
    ExecutorService pool = Executors.newFixedThreadPool(1);
    return switch (kind) {
      case "lock" -> behind(plain, plain);
      case "readLock" -> behind(both.writeLock(), both.readLock());
      case "writeLock" -> behind(both.readLock(), both.writeLock());
      case "stamp" -> behind(stamped.asWriteLock(), stamped.asReadLock());
      case "semaphore" -> new Wait(permits::acquire, permits::release);
      case "latch" -> new Wait(latch::await, latch::countDown);
      case "exchanger" -> new Wait(() -> exchanger.exchange("a"), () -> exchanger.exchange("b"));
      case "task" -> new Wait(task::get, task::run);
      case "stage" -> new Wait(stage::join, () -> stage.complete("done"));
      default -> new Wait(() -> pool.awaitTermination(Long.MAX_VALUE, DAYS), pool::shutdown);
    };
  }

  private static Wait behind(Lock held, Lock wanted) {
    held.lock();
    return new Wait(wanted::lock, held::unlock);
  }
}
