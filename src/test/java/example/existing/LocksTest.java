package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static dev.jmmcheck.ViolationKind.LIVELOCK;
import static example.existing.Tasks.start;
import static example.existing.Tasks.together;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import dev.jmmcheck.memory.Threads;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Exchanger;
import java.util.concurrent.Phaser;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;

/** The running JDK's locks and synchronisers. */
class LocksTest {
  int x;
  int y;

  @ModelCheck
  void aLockExcludes() throws Exception {
    var lock = new ReentrantLock();
    together(() -> add(lock), () -> add(lock));
    assertEquals(2, x);
  }

  @ModelCheck
  void aLockExcludesThree() throws Exception {
    var lock = new ReentrantLock();
    together(() -> add(lock), () -> add(lock), () -> add(lock));
    assertEquals(3, x);
  }

  @ModelCheck
  void aFairLockExcludes() throws Exception {
    var lock = new ReentrantLock(true);
    together(() -> add(lock), () -> add(lock));
    assertEquals(2, x);
  }

  @ModelCheck(expect = DATA_RACE)
  void twoLocksDoNot() throws Exception {
    together(() -> add(new ReentrantLock()), () -> add(new ReentrantLock()));
  }

  @ModelCheck(expect = DEADLOCK)
  void aLockThatIsNotReleased() throws Exception {
    var lock = new ReentrantLock();
    together(lock::lock, () -> add(lock));
  }

  @ModelCheck(expect = DEADLOCK)
  void notEvenByTheEndOfItsThread() {
    var lock = new ReentrantLock();
    Threads.run(lock::lock);
    add(lock);
  }

  @ModelCheck(expect = DEADLOCK)
  void oppositeOrdersDeadlock() throws Exception {
    var first = new ReentrantLock();
    var second = new ReentrantLock();
    together(
        () -> {
          first.lock();
          add(second);
          first.unlock();
        },
        () -> {
          second.lock();
          add(first);
          second.unlock();
        });
  }

  @ModelCheck(outcomes = {"1", "2"})
  void aTimedTryMayFail() throws Exception {
    var lock = new ReentrantLock();
    together(
        () -> add(lock),
        () -> {
          if (lock.tryLock(1, SECONDS)) {
            x++;
            lock.unlock();
          }
        });
    Outcomes.record(x);
  }

  @ModelCheck
  void aSpinOnTryLockEnds() throws Exception {
    var lock = new ReentrantLock();
    together(
        () -> add(lock),
        () -> {
          while (!lock.tryLock()) {
            Thread.yield();
          }
          x++;
          lock.unlock();
        });
    assertEquals(2, x);
  }

  @ModelCheck
  void pollingUnderALockIsAWait() throws Exception {
    var lock = new ReentrantLock();
    together(
        () -> add(lock),
        () -> {
          while (read(lock) == 0) {
            Thread.yield();
          }
        });
  }

  @ModelCheck(expect = LIVELOCK)
  void whichMayNeverEnd() throws Exception {
    var lock = new ReentrantLock();
    together(
        () -> add(lock),
        () -> {
          while (read(lock) < 2) {
            Thread.yield();
          }
        });
  }

  @ModelCheck
  void aWaitForALockIsInterrupted() throws Exception {
    var lock = new ReentrantLock();
    lock.lock();
    Thread thread = start(() -> assertThrows(InterruptedException.class, lock::lockInterruptibly));
    thread.interrupt();
    thread.join();
  }

  @ModelCheck
  void aConditionIsAwaitedInALoop() throws Exception {
    signal(true);
  }

  @ModelCheck(spuriousWakeups = true)
  void alsoWithSpuriousWakeups() throws Exception {
    signal(true);
  }

  @ModelCheck(expect = DEADLOCK)
  void aSignalCanComeTooEarly() throws Exception {
    signal(false);
  }

  @ModelCheck
  void aTimedAwaitInALoopNeedsNoSignal() throws Exception {
    var lock = new ReentrantLock();
    Condition changed = lock.newCondition();
    together(
        () -> add(lock),
        () -> {
          lock.lock();
          while (x == 0) {
            changed.await(10, MILLISECONDS);
          }
          lock.unlock();
        });
  }

  @ModelCheck
  void aWriterExcludesReaders() throws Exception {
    var lock = new ReentrantReadWriteLock();
    together(() -> add(lock.writeLock()), () -> read(lock.readLock()));
  }

  @ModelCheck(expect = DATA_RACE)
  void readersDoNotExcludeEachOther() throws Exception {
    var lock = new ReentrantReadWriteLock();
    together(() -> add(lock.readLock()), () -> read(lock.readLock()));
  }

  @ModelCheck(expect = DEADLOCK)
  void aReadLockCannotBeUpgraded() {
    var lock = new ReentrantReadWriteLock();
    lock.readLock().lock();
    add(lock.writeLock());
  }

  @ModelCheck
  void aStampedLockExcludes() throws Exception {
    var lock = new StampedLock();
    together(
        () -> add(lock.asWriteLock()),
        () -> read(lock.asReadLock()),
        () -> read(lock.asReadLock()));
  }

  @ModelCheck(allowRace = {"x", "y"})
  void aValidatedOptimisticReadIsWhole() throws Exception {
    readOptimistically(true);
  }

  @ModelCheck(
      allowRace = {"x", "y"},
      expect = ASSERTION)
  void anotherMayBeTorn() throws Exception {
    readOptimistically(false);
  }

  @ModelCheck
  void onePermitExcludes() throws Exception {
    addWithPermits(1);
  }

  @ModelCheck(expect = DATA_RACE)
  void twoPermitsDoNot() throws Exception {
    addWithPermits(2);
  }

  @ModelCheck
  void aLatchOrders() throws Exception {
    awaitTwo(2);
  }

  @ModelCheck(expect = DATA_RACE)
  void aLatchThatCountsTooLittle() throws Exception {
    awaitTwo(1);
  }

  @ModelCheck(expect = DEADLOCK)
  void aLatchThatCountsTooMuch() throws Exception {
    awaitTwo(3);
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aTimedAwaitMayTimeOut() throws Exception {
    var latch = new CountDownLatch(1);
    start(latch::countDown);
    Outcomes.record(latch.await(1, SECONDS));
  }

  @ModelCheck
  void aSynchroniserOfOnesOwn() throws Exception {
    addUnderGate(true);
  }

  @ModelCheck(expect = DEADLOCK)
  void thatWakesNobody() throws Exception {
    addUnderGate(false);
  }

  @ModelCheck
  void aBarrierOrders() throws Exception {
    var barrier = new CyclicBarrier(2);
    meet(barrier::await);
  }

  @ModelCheck(expect = {DATA_RACE, ASSERTION})
  void aBarrierForOneDoesNot() throws Exception {
    var barrier = new CyclicBarrier(1);
    meet(barrier::await);
  }

  @ModelCheck
  void aPhaserOrders() throws Exception {
    meet(new Phaser(2)::arriveAndAwaitAdvance);
  }

  @ModelCheck(expect = {DATA_RACE, ASSERTION})
  void arrivingAloneDoesNot() throws Exception {
    meet(new Phaser(2)::arrive);
  }

  @ModelCheck
  void anExchangerOrders() throws Exception {
    var exchanger = new Exchanger<String>();
    meet(() -> exchanger.exchange("a"));
  }

  private void add(Lock lock) {
    lock.lock();
    try {
      x++;
    } finally {
      lock.unlock();
    }
  }

  private int read(Lock lock) {
    lock.lock();
    try {
      return x;
    } finally {
      lock.unlock();
    }
  }

  private void addUnderGate(boolean wakes) throws InterruptedException {
    var gate =
        new AbstractQueuedSynchronizer() {
          @Override
          protected boolean tryAcquire(int unused) {
            return compareAndSetState(0, 1);
          }

          @Override
          protected boolean tryRelease(int unused) {
            setState(0);
            return wakes;
          }
        };
    Tasks.Task add =
        () -> {
          gate.acquire(1);
          x++;
          gate.release(1);
        };
    together(add, add);
  }

  private void meet(Tasks.Task meeting) throws InterruptedException {
    together(
        () -> {
          x = 1;
          meeting.run();
          assertEquals(1, y);
        },
        () -> {
          y = 1;
          meeting.run();
          assertEquals(1, x);
        });
  }

  private void signal(boolean looksFirst) throws InterruptedException {
    var lock = new ReentrantLock();
    Condition changed = lock.newCondition();
    together(
        () -> {
          lock.lock();
          x = 1;
          changed.signal();
          lock.unlock();
        },
        () -> {
          lock.lock();
          if (!looksFirst) {
            changed.await();
          }
          while (x == 0) {
            changed.await();
          }
          lock.unlock();
        });
  }

  private void readOptimistically(boolean validates) throws InterruptedException {
    var lock = new StampedLock();
    together(
        () -> {
          long stamp = lock.writeLock();
          x = 1;
          y = 1;
          lock.unlockWrite(stamp);
        },
        () -> {
          long stamp = lock.tryOptimisticRead();
          boolean whole = x == y;
          assertTrue(whole || (validates && !lock.validate(stamp)));
        });
  }

  private void addWithPermits(int permits) throws InterruptedException {
    var semaphore = new Semaphore(permits);
    Tasks.Task add =
        () -> {
          semaphore.acquire();
          x++;
          semaphore.release();
        };
    together(add, add);
    assertEquals(2, x);
  }

  private void awaitTwo(int count) throws InterruptedException {
    var latch = new CountDownLatch(count);
    start(
        () -> {
          x = 1;
          latch.countDown();
        });
    start(
        () -> {
          y = 1;
          latch.countDown();
        });
    latch.await();
    x += y;
  }
}
