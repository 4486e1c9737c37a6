package example.existing;

import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static dev.jmmcheck.ViolationKind.LIVELOCK;
import static example.existing.Tasks.start;
import static example.existing.Tasks.together;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.Verdict;
import dev.jmmcheck.junit.ModelCheck;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The checker lets the JDK's locks and pools wait without their queues. A look into one of them
 * turns that off, which gives the JDK's own code to compare with.
 */
class ShortcutsTest {
  int x;
  int y;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lockAndTry",
        "awaitOrTimeOut",
        "interruptAnAwait",
        "semaphore",
        "readAndWrite",
        "tryToReadOrWrite",
        "stamps",
        "submitOrShutDown",
        "stopAPool"
      })
  void giveTheOutcomesOfTheJdksOwnCode(String client) {
    Result own =
        Checker.create()
            .strictTimeouts()
            .withoutTraces()
            .check(ShortcutsTest.class, "run", client, "false");
    Result quick =
        Checker.create()
            .strictTimeouts()
            .withoutTraces()
            .check(ShortcutsTest.class, "run", client, "true");
    own.assertVerified();
    quick.assertVerified();
    assertThat(quick.outcomes().keySet()).hasSizeGreaterThan(1).isEqualTo(own.outcomes().keySet());
    assertThat(quick.executions()).isLessThan(own.executions());
  }

  void run(String client, String quick) throws Exception {
    if (!Boolean.parseBoolean(quick)) {
      boolean ofPool = client.equals("submitOrShutDown") || client.equals("stopAPool");
      x = ofPool ? newPool().getLargestPoolSize() : new ReentrantLock().getQueueLength();
    }
    ShortcutsTest.class.getDeclaredMethod(client).invoke(this);
    Outcomes.record(x, y);
  }

  void lockAndTry() throws Exception {
    Lock lock = newLock();
    together(
        () -> {
          lock.lock();
          x = 10 * x + 1;
          lock.unlock();
        },
        () -> {
          if (lock.tryLock(1, SECONDS)) {
            x = 10 * x + 2;
            lock.unlock();
          }
        });
  }

  void awaitOrTimeOut() throws Exception {
    Lock lock = newLock();
    Condition changed = lock.newCondition();
    lock.lock();
    Thread signaller =
        start(
            () -> {
              if (lock.tryLock()) {
                x = 1;
                changed.signal();
                lock.unlock();
              }
            });
    y = (changed.await(1, SECONDS) ? 10 : 0) + x;
    lock.unlock();
    signaller.join();
  }

  void interruptAnAwait() throws Exception {
    Lock lock = newLock();
    Condition changed = lock.newCondition();
    Thread main = Thread.currentThread();
    lock.lock();
    start(main::interrupt);
    try {
      changed.awaitNanos(1_000_000);
    } catch (InterruptedException e) {
      x = 1;
    }
    y = Thread.interrupted() ? 1 : 0;
  }

  void semaphore() throws Exception {
    var permits = new Semaphore(1);
    together(
        () -> {
          permits.acquire();
          x = permits.availablePermits();
          permits.release();
        },
        () -> {
          y = permits.tryAcquire() ? 1 : 0;
          permits.release();
        });
  }

  void readAndWrite() throws Exception {
    var lock = new ReentrantReadWriteLock();
    var written = new AtomicInteger();
    lock.readLock().lock();
    start(
        () -> {
          lock.writeLock().lock();
          written.set(1);
        });
    lock.readLock().lock();
    x = written.get();
    lock.readLock().unlock();
    lock.readLock().unlock();
    y = written.get();
  }

  void tryToReadOrWrite() throws Exception {
    var lock = new ReentrantReadWriteLock();
    together(
        () -> {
          if (lock.writeLock().tryLock()) {
            x = lock.readLock().tryLock() ? 1 : 2;
            lock.writeLock().unlock();
          }
        },
        () -> {
          if (lock.readLock().tryLock()) {
            y = lock.writeLock().tryLock() ? 9 : 1 + x;
            lock.readLock().unlock();
          }
        });
  }

  void stamps() throws Exception {
    var lock = new StampedLock();
    together(
        () -> {
          long stamp = lock.writeLock();
          x = 1;
          lock.unlockWrite(stamp);
        },
        () -> {
          long stamp = lock.readLock();
          y = x;
          lock.unlockRead(stamp);
        });
  }

  void submitOrShutDown() throws Exception {
    ExecutorService pool = newPool();
    start(pool::shutdown);
    try {
      x = pool.submit(() -> Thread.interrupted() ? 2 : 1).get();
    } catch (RejectedExecutionException e) {
      x = -1;
    }
  }

  void stopAPool() throws Exception {
    ExecutorService pool = newPool();
    Future<Integer> first = pool.submit(() -> Thread.interrupted() ? 1 : 0);
    pool.execute(() -> {});
    y = pool.shutdownNow().size();
    x = first.get();
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aLookAtTheQueueRunsTheJdksOwnCode() throws Exception {
    var lock = new ReentrantLock();
    lock.lock();
    start(
        () -> {
          lock.lock();
          lock.unlock();
        });
    Outcomes.record(lock.hasQueuedThreads());
    lock.unlock();
  }

  @ModelCheck(expect = DATA_RACE)
  void andItsFailureIsReplayed() throws Exception {
    var lock = new ReentrantLock();
    together(
        () -> {
          lock.lock();
          x++;
          lock.unlock();
        },
        () -> {
          if (lock.getQueueLength() == 0) {
            x++;
          }
        });
  }

  @ModelCheck(outcomes = {"0", "1"})
  void soDoesALookIntoAPool() throws Exception {
    var pool = (ThreadPoolExecutor) Executors.newFixedThreadPool(1);
    pool.submit(() -> 1).get();
    Outcomes.record(pool.getCompletedTaskCount());
    pool.shutdown();
  }

  @ModelCheck(expect = DEADLOCK)
  void aWaiterForTwoPermitsHoldsUpOneForOne() throws Exception {
    var permits = new Semaphore(0, true);
    together(
        () -> permits.acquire(2),
        () -> {
          permits.release();
          permits.acquire();
          permits.release(2);
        });
  }

  @ModelCheck(expect = DEADLOCK)
  void aWaitingWriterHoldsUpReaders() throws Exception {
    var lock = new ReentrantReadWriteLock();
    lock.readLock().lock();
    start(
        () -> {
          lock.writeLock().lock();
          lock.writeLock().unlock();
        });
    start(
            () -> {
              lock.readLock().lock();
              lock.readLock().unlock();
            })
        .join();
    lock.readLock().unlock();
  }

  @ModelCheck
  void butNotAStampedLocksOnlyReader() {
    var lock = new StampedLock();
    long outer = lock.readLock();
    start(() -> lock.unlockWrite(lock.writeLock()));
    lock.unlockRead(lock.readLock());
    lock.unlockRead(outer);
  }

  @ModelCheck
  void aFailedTryLockIsSequentiallyConsistent() throws Exception {
    var lock = new ReentrantLock();
    var work = new AtomicBoolean();
    lock.lock();
    Thread other =
        start(
            () -> {
              work.set(true);
              y = lock.tryLock() ? 1 : 0;
            });
    lock.unlock();
    x = work.get() ? 1 : 0;
    other.join();
    assertNotEquals(0, x + y);
  }

  @ModelCheck
  void threadsThatBackOffFromEachOtherWait() throws Exception {
    var left = new ReentrantLock();
    var right = new ReentrantLock();
    together(() -> addUnderBoth(left, right), () -> addUnderBoth(right, left));
    assertEquals(2, x);
  }

  @Test
  void pollingThatAnotherThreadSeesIsNoWait() {
    assertEquals(
        Verdict.VIOLATED,
        Checker.create().withoutTraces().check(ShortcutsTest.class, "meetAPollerTwice").verdict());
  }

  void meetAPollerTwice() throws Exception {
    var lock = new ReentrantLock();
    var polls = new AtomicBoolean(true);
    together(
        () -> {
          while (polls.get()) {
            lock.lock();
            lock.unlock();
          }
        },
        () -> {
          boolean twice = lock.isLocked() && !lock.isLocked() && lock.isLocked();
          polls.set(false);
          assertFalse(twice);
        });
  }

  @ModelCheck
  void pollingUnderAReadLockIsAWait() throws Exception {
    pollUnderReadLock(1);
  }

  @ModelCheck(expect = LIVELOCK)
  void whichMayNeverEnd() throws Exception {
    pollUnderReadLock(2);
  }

  @ModelCheck(expect = LIVELOCK)
  void norMayPollingThatLeavesNodesBehind() throws Exception {
    var queue = new LinkedTransferQueue<>(List.of("a"));
    start(queue::poll);
    while (queue.poll(1, SECONDS) == null) {
      Thread.yield();
    }
  }

  private void addUnderBoth(Lock first, Lock second) {
    while (true) {
      first.lock();
      try {
        if (second.tryLock()) {
          x++;
          second.unlock();
          return;
        }
      } finally {
        first.unlock();
      }
    }
  }

  private void pollUnderReadLock(int wanted) throws InterruptedException {
    var lock = new ReentrantReadWriteLock();
    together(
        () -> {
          lock.writeLock().lock();
          x = 1;
          lock.writeLock().unlock();
        },
        () -> {
          for (int seen = 0; seen < wanted; ) {
            lock.readLock().lock();
            seen = x;
            lock.readLock().unlock();
          }
        });
  }

  private Lock newLock() {
    return new ReentrantLock();
  }

  private ThreadPoolExecutor newPool() {
    return (ThreadPoolExecutor) Executors.newFixedThreadPool(1);
  }
}
