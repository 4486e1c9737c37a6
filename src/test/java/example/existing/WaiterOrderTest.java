package example.existing;

import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static example.existing.Tasks.start;
import static example.existing.Tasks.together;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;

/** Subclasses of the JDK's synchronisers, fair ones and the user's own have the JDK's outcomes. */
@SuppressWarnings({"serial", "WaitNotInLoop", "LockNotBeforeTry"})
class WaiterOrderTest {
  int x;
  int y;

  static class Segment extends ReentrantLock {
    final Condition changed = newCondition();
    int locks;

    @Override
    public void lock() {
      super.lock();
      locks++;
    }

    Thread owner() {
      return getOwner();
    }

    void interruptWaiters() {
      getWaitingThreads(changed).forEach(Thread::interrupt);
    }
  }

  static class Mutex extends AbstractQueuedSynchronizer {
    int tries;
    boolean counts;

    @Override
    protected boolean tryAcquire(int unused) {
      if (counts) {
        tries++;
      }
      return compareAndSetState(0, 1);
    }

    @Override
    protected boolean tryRelease(int wakes) {
      setState(0);
      return wakes > 0;
    }
  }

  @ModelCheck
  void anOverrideRunsAroundTheLock() throws Exception {
    var segment = new Segment();
    Tasks.Task work =
        () -> {
          segment.lock();
          assertSame(Thread.currentThread(), segment.owner());
          segment.unlock();
        };
    together(work, work, work);
    assertEquals(3, segment.locks);
    assertSame(ReentrantLock.class, segment.getClass().getSuperclass());
  }

  @ModelCheck(expect = DATA_RACE)
  void andMayRaceOutsideIt() throws Exception {
    var segment = new Segment();
    together(segment::lock, () -> x = segment.locks);
  }

  @ModelCheck(outcomes = {"0, 0", "0, 1"})
  void theJdksMethodsCallNoOverride() throws Exception {
    var permits =
        new Semaphore(1) {
          @Override
          public boolean tryAcquire(int wanted) {
            throw new AssertionError();
          }
        };
    var stamps =
        new StampedLock() {
          @Override
          public long tryWriteLock() {
            throw new AssertionError();
          }
        };
    var latch =
        new CountDownLatch(1) {
          @Override
          public long getCount() {
            throw new AssertionError();
          }
        };
    start(latch::countDown);
    stamps.unlockWrite(stamps.writeLock());
    Outcomes.record(permits.tryAcquire() ? 0 : 1, latch.await(1, MILLISECONDS) ? 1 : 0);
  }

  @ModelCheck(outcomes = {"0, 0", "1, 0", "1, 1"})
  void aTimedWaiterCanBeSeenAndInterrupted() throws Exception {
    var segment = new Segment();
    segment.lock();
    Thread other =
        start(
            () -> {
              segment.lock();
              x = segment.hasWaiters(segment.changed) ? 1 : 0;
              segment.interruptWaiters();
              segment.unlock();
            });
    try {
      segment.changed.await(1, MILLISECONDS);
    } catch (InterruptedException e) {
      y = 1;
    }
    var unused = Thread.interrupted();
    segment.unlock();
    other.join();
    Outcomes.record(x, y);
  }

  @ModelCheck
  void waitersAreCountedOnlyByTheOwner() {
    var segment = new Segment();
    assertThrows(IllegalMonitorStateException.class, () -> segment.hasWaiters(segment.changed));
    assertThrows(IllegalArgumentException.class, () -> segment.hasWaiters(new Segment().changed));
  }

  @ModelCheck(outcomes = "12")
  void aFairLockServesASignalledWaiterFirst() throws Exception {
    signalAndLockAgain(new ReentrantLock(true));
  }

  @ModelCheck(outcomes = {"12", "21"})
  void anotherNeedNot() throws Exception {
    signalAndLockAgain(new ReentrantLock());
  }

  @ModelCheck(outcomes = "12")
  void soDoesAFairWriteLock() throws Exception {
    signalAndLockAgain(new ReentrantReadWriteLock(true) {}.writeLock());
  }

  @ModelCheck(outcomes = {"12", "21"})
  void andAnotherWriteLockNeedNot() throws Exception {
    signalAndLockAgain(new ReentrantReadWriteLock().writeLock());
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aFairTryMayFailForAWaiterThatWantsMore() throws Exception {
    tryBesideAGreedyWaiter(new Semaphore(1, true));
  }

  @ModelCheck(outcomes = "true")
  void anUnfairOnePassesIt() throws Exception {
    tryBesideAGreedyWaiter(new Semaphore(1));
  }

  @ModelCheck
  void theUsersOwnSynchronizerExcludes() throws Exception {
    addUnder(new Mutex(), 1);
  }

  @ModelCheck(expect = DEADLOCK)
  void andItsWaiterSleepsOnIfAReleaseWakesNobody() throws Exception {
    addUnder(new Mutex(), 0);
  }

  @ModelCheck(outcomes = {"true", "false"})
  void triesThatAreCountedAreMadeAsOftenAsTheJdkDoes() throws Exception {
    var mutex = new Mutex();
    mutex.acquire(1);
    mutex.counts = true;
    start(() -> mutex.release(1));
    mutex.acquire(1);
    Outcomes.record(mutex.tries > 3);
  }

  private void signalAndLockAgain(Lock lock) throws Exception {
    Condition changed = lock.newCondition();
    lock.lock();
    Thread other =
        start(
            () -> {
              lock.lock();
              changed.signal();
              lock.unlock();
              lock.lock();
              x = 10 * x + 2;
              lock.unlock();
            });
    changed.await();
    x = 10 * x + 1;
    lock.unlock();
    other.join();
    Outcomes.record(x);
  }

  private void tryBesideAGreedyWaiter(Semaphore permits) throws Exception {
    start(() -> permits.tryAcquire(2, 1, MILLISECONDS));
    Outcomes.record(permits.tryAcquire(0, MILLISECONDS));
  }

  private void addUnder(Mutex mutex, int wakes) throws Exception {
    Tasks.Task work =
        () -> {
          mutex.acquire(1);
          x++;
          mutex.release(wakes);
        };
    together(work, work);
    assertEquals(2, x);
  }
}
