package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static dev.jmmcheck.ViolationKind.LIVELOCK;
import static example.existing.Tasks.start;
import static example.existing.Tasks.together;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.jmmcheck.Checker;
import dev.jmmcheck.junit.ModelCheck;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Wake-ups that are lost, late or implicit. */
class LostWakeUpsTest {
  int ready;
  volatile boolean flag;

  @ModelCheck(expect = DEADLOCK)
  void anUnparkBeforeTheStartIsLost() throws Exception {
    var sleeper = new Thread(LockSupport::park);
    Thread waker = start(() -> LockSupport.unpark(sleeper));
    sleeper.start();
    waker.join();
  }

  @ModelCheck
  void whichAFlagMakesUpFor() {
    var sleeper =
        new Thread(
            () -> {
              while (!flag) {
                LockSupport.park();
              }
            });
    start(
        () -> {
          flag = true;
          LockSupport.unpark(sleeper);
        });
    sleeper.start();
  }

  @ModelCheck(expect = DEADLOCK)
  void aWaiterThatGivesUpMaySwallowASignal() {
    passOnASignal(false);
  }

  @ModelCheck
  void unlessItPassesItOn() {
    passOnASignal(true);
  }

  @ModelCheck(expect = DEADLOCK)
  void orANotification() {
    start(
        () -> {
          synchronized (this) {
            long deadline = System.nanoTime() + SECONDS.toNanos(5);
            while (ready == 0) {
              wait(5_000);
              if (System.nanoTime() >= deadline) {
                return;
              }
            }
            notify();
          }
        });
    start(
        () -> {
          synchronized (this) {
            while (ready == 0) {
              wait();
            }
            notify();
          }
        });
    synchronized (this) {
      ready = 1;
      notify();
    }
  }

  @ModelCheck
  void theEndOfAThreadNotifiesItsMonitor() throws Exception {
    Thread thread = start(() -> ready = 1);
    synchronized (thread) {
      while (thread.isAlive()) {
        thread.wait();
      }
    }
    assertEquals(1, ready);
  }

  @ModelCheck(expect = DEADLOCK)
  void butOnlyOnce() throws Exception {
    Thread thread = start(() -> {});
    synchronized (thread) {
      thread.wait();
    }
  }

  @ModelCheck
  void aJoinGivesUpTheThreadsMonitor() throws Exception {
    joinUnder(thread -> thread);
  }

  @ModelCheck(expect = DEADLOCK)
  void butNoOther() throws Exception {
    joinUnder(thread -> this);
  }

  @ModelCheck
  void askingAFutureAgainAndAgainIsAWait() throws Exception {
    var task = new FutureTask<>(() -> 1);
    var stage = new CompletableFuture<Integer>();
    together(
        task::run, () -> stage.complete(2), () -> assertEquals(3, insist(task) + insist(stage)));
  }

  @ModelCheck(expect = LIVELOCK)
  void whichMayNeverEnd() throws Exception {
    insist(new CompletableFuture<>());
  }

  @ModelCheck
  void aTaskThatIsDoneDoesNotTimeOut() throws Exception {
    var task = new FutureTask<>(() -> 1);
    start(task::run);
    if (task.isDone()) {
      task.get(1, SECONDS);
    }
  }

  @ModelCheck(expect = ASSERTION)
  void anyOtherMay() throws Exception {
    var task = new FutureTask<>(() -> 1);
    start(task::run);
    task.get(1, SECONDS);
  }

  @ModelCheck
  void pollingAnEmptyDequeIsAWait() throws Exception {
    Queue<String> queue = new ArrayDeque<>();
    together(
        () -> {
          synchronized (queue) {
            queue.add("a");
            queue.add("b");
          }
        },
        () -> pollFor("b", queue));
  }

  @ModelCheck(expect = LIVELOCK)
  void forWhatMayNeverCome() throws Exception {
    Queue<String> queue = new ArrayDeque<>(List.of("a"));
    together(() -> pollFor("b", queue));
  }

  @Test
  void aReportSpeaksOfTheUsersCalls() {
    String report =
        Checker.create().withoutTraces().check(LostWakeUpsTest.class, "waitInVain").toString();
    assertThat(report)
        .contains("readLock.lock", "acquire", "await latch.count", "waits to be notified");
  }

  void waitInVain() throws Exception {
    var lock = new ReentrantReadWriteLock();
    var permits = new Semaphore(0);
    var latch = new CountDownLatch(1);
    lock.writeLock().lock();
    start(lock.readLock()::lock);
    start(permits::acquire);
    start(latch::await);
    synchronized (this) {
      wait();
    }
  }

  private void joinUnder(Function<Thread, Object> monitorOf) throws InterruptedException {
    var thread =
        new Thread(
            () -> {
              synchronized (monitorOf.apply(Thread.currentThread())) {
                ready = 1;
              }
            });
    synchronized (monitorOf.apply(thread)) {
      thread.start();
      thread.join();
    }
    assertEquals(1, ready);
  }

  private void passOnASignal(boolean evenIfLate) {
    Lock lock = new ReentrantLock();
    Condition changed = lock.newCondition();
    start(
        () -> {
          lock.lock();
          boolean late = ready == 0 && changed.awaitNanos(1_000) <= 0;
          if (ready == 1 && (evenIfLate || !late)) {
            changed.signal();
          }
          lock.unlock();
        });
    start(
        () -> {
          lock.lock();
          while (ready == 0) {
            changed.await();
          }
          lock.unlock();
        });
    lock.lock();
    ready = 1;
    changed.signal();
    lock.unlock();
  }

  private static int insist(Future<Integer> future) throws Exception {
    while (true) {
      try {
        return future.get(1, SECONDS);
      } catch (TimeoutException e) {
        Thread.yield();
      }
    }
  }

  private static void pollFor(String wanted, Queue<String> queue) {
    while (true) {
      synchronized (queue) {
        if (wanted.equals(queue.poll())) {
          return;
        }
      }
    }
  }
}
