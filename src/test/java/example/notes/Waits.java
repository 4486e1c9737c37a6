package example.notes;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.memory.Threads;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** Waits that would, and would not, go wrong if they returned for no reason. */
class Waits {
  interface Task {
    void run() throws InterruptedException;
  }

  static volatile boolean woken;

  final Lock lock = new ReentrantLock();
  final Condition filled = lock.newCondition();
  volatile boolean stopped;
  int items;
  int waiters;

  @Notes("spurious-wakeup")
  void underAnIf() {
    underMonitor(
        () -> {
          if (items == 0) {
            wait();
          }
          take();
        });
  }

  @Notes("spurious-wakeup")
  void underAnIfInALargerLoop() {
    underMonitor(
        () -> {
          while (!stopped) {
            if (items == 0) {
              wait();
            }
            take();
          }
        });
  }

  @Notes("spurious-wakeup")
  void beforeWorkThatEachReturnDoes() {
    underMonitor(
        () -> {
          while (items == 0 && !stopped) {
            wait();
            take();
          }
        });
  }

  @Notes("spurious-wakeup")
  void inACountedLoop() {
    underMonitor(
        () -> {
          for (int i = 0; i < 1 && items == 0; i++) {
            wait();
          }
          take();
        });
  }

  @Notes("spurious-wakeup")
  void inAHelperUnderAnIf() {
    underMonitor(
        () -> {
          if (items == 0) {
            pause();
          }
          take();
        });
  }

  @Notes("spurious-wakeup")
  void anAwaitUnderAnIf() {
    underLock(
        () -> {
          if (items == 0) {
            filled.await();
          }
          take();
        });
  }

  @Notes({"spurious-wakeup", "time-outs"})
  void aTimedAwaitWhoseResultIsTrusted() {
    underLock(
        () -> {
          if (items > 0 || filled.await(1, SECONDS)) {
            take();
          }
        });
  }

  @Notes("spurious-wakeup")
  void aParkOnItsOwn() {
    LockSupport.unpark(Thread.currentThread());
    LockSupport.park();
  }

  @Notes("spurious-wakeup")
  void aLoopThatOnlyRetriesAfterAnInterrupt() {
    underMonitor(
        () -> {
          boolean done = items > 0;
          while (!done) {
            try {
              wait();
              done = true;
            } catch (InterruptedException e) {
              stopped = true;
            }
          }
          take();
        });
  }

  @Notes("spurious-wakeup")
  void aLoopThatCountsItsReturns() {
    underMonitor(
        () -> {
          int returns = 0;
          while (items == 0) {
            wait();
            returns++;
          }
          assertTrue(returns <= 1);
        });
  }

  @Notes("spurious-wakeup")
  void aLoopThatEndsItself() {
    underMonitor(
        () -> {
          while (items == 0 && waiters == 0) {
            waiters = 1;
            wait();
          }
          take();
        });
  }

  @Notes("spurious-wakeup")
  void aLoopThatInsistsOnItsCondition() {
    underMonitor(
        () -> {
          while (items == 0) {
            wait();
            if (items == 0) {
              throw new IllegalStateException();
            }
          }
        });
  }

  @Notes("spurious-wakeup")
  void aLoopThatActsBeforeItTests() {
    underMonitor(
        () -> {
          while (items == 0) {
            wait();
            if (Math.floorDiv(1, count()) == 1) {
              break;
            }
          }
        });
  }

  @Notes("spurious-wakeup")
  void aParkWhoseTimeNeverEnds() {
    LockSupport.unpark(Thread.currentThread());
    LockSupport.parkNanos(Long.MAX_VALUE);
  }

  @Notes({})
  void aLoopThatGivesUpOnceStopped() {
    underMonitor(
        () -> {
          while (items == 0) {
            wait();
            if (stopped) {
              throw new IllegalStateException();
            }
          }
        });
  }

  @Notes({})
  void aLoopThatReadsItsConditionAgain() {
    underMonitor(
        () -> {
          int seen = count();
          while (seen == 0) {
            notifyAll();
            wait();
            seen = count();
          }
        });
  }

  @Notes({})
  void aLoopThatRemembersAnInterrupt() {
    underLock(
        () -> {
          boolean interrupted = false;
          while (items == 0) {
            filled.awaitUninterruptibly();
            if (Thread.interrupted()) {
              interrupted = true;
            }
          }
          assertFalse(interrupted);
        });
  }

  @Notes("clock")
  void aLoopThatMeasuresTheTimeLeft() {
    underLock(
        () -> {
          long nanos = 1_000;
          while (items == 0 && nanos > 0) {
            nanos = filled.awaitNanos(nanos);
          }
          assertTrue(nanos <= 1_000);
        });
  }

  @Notes("spurious-wakeup")
  void aLoopThatEndsOnASignal() {
    underLock(
        () -> {
          while (items == 0) {
            if (filled.await(400, DAYS)) {
              break;
            }
          }
        });
  }

  @Notes("time-outs")
  void aLoopThatEndsOnATimeOut() {
    underLock(
        () -> {
          while (items == 0) {
            if (!filled.await(1, SECONDS)) {
              break;
            }
          }
        });
  }

  @Notes("time-outs")
  void aLoopThatKeepsTheResult() {
    underLock(
        () -> {
          boolean inTime = true;
          while (items == 0 && inTime) {
            inTime = filled.await(1, SECONDS);
          }
        });
  }

  @Notes("spurious-wakeup")
  void aLoopThatTakesTheResultForASignal() {
    underLock(
        () -> {
          boolean signalled = items > 0;
          while (!signalled) {
            signalled = filled.await(400, DAYS);
          }
        });
  }

  @Notes({})
  synchronized void aLoopThatTestsAfterItWaits() throws InterruptedException {
    new Thread(this::wake).start();
    do {
      wait();
    } while (!woken);
  }

  @Notes({})
  void inAWhileLoop() {
    underMonitor(
        () -> {
          while (!stopped) {
            while (items == 0) {
              waiters++;
              try {
                wait();
              } finally {
                waiters--;
              }
            }
            take();
          }
        });
  }

  @Notes({})
  void inOneBranchOfALoop() {
    underMonitor(
        () -> {
          while (!stopped) {
            if (items == 0) {
              wait();
            } else {
              take();
            }
          }
        });
  }

  @Notes({})
  void inALoopThatTakesTheMonitorEachTime() {
    Threads.run(this::put, () -> run(this::takeWhenThere));
  }

  @Notes({})
  void inAHelperInALoop() {
    underMonitor(
        () -> {
          while (items == 0) {
            pause();
          }
          take();
        });
  }

  @Notes("time-outs")
  void aTimedAwaitInALoop() {
    underLock(
        () -> {
          long nanos = SECONDS.toNanos(1);
          while (items == 0) {
            if (nanos <= 0) {
              return;
            }
            nanos = filled.awaitNanos(nanos);
          }
          take();
        });
  }

  @Notes({})
  void aTimeOutIsExploredAnyway() {
    underMonitor(() -> wait(100));
    LockSupport.parkNanos(100);
  }

  @Notes({})
  void theJdksOwnWaits() throws InterruptedException {
    var latch = new CountDownLatch(1) {};
    var thread = new Thread(latch::countDown);
    thread.start();
    latch.await();
    synchronized (thread) {
      thread.join();
    }
  }

  private void takeWhenThere() throws InterruptedException {
    while (true) {
      synchronized (this) {
        if (items > 0) {
          take();
          return;
        }
        wait();
      }
    }
  }

  private void pause() {
    try {
      wait();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private int count() {
    return items;
  }

  private void take() {
    assertEquals(1, items--);
    stopped = true;
  }

  private synchronized void put() {
    items++;
    notify();
  }

  private synchronized void wake() {
    woken = true;
    notify();
  }

  private void underMonitor(Task consumer) {
    Threads.run(
        this::put,
        () -> {
          synchronized (this) {
            run(consumer);
          }
        });
  }

  private void underLock(Task consumer) {
    Task producer =
        () -> {
          items++;
          filled.signal();
        };
    Threads.run(() -> locked(producer), () -> locked(consumer));
  }

  private void locked(Task task) {
    lock.lock();
    run(task);
    lock.unlock();
  }

  private static void run(Task task) {
    try {
      task.run();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
