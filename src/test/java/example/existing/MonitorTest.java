package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static dev.jmmcheck.ViolationKind.LIVELOCK;
import static example.existing.Tasks.start;
import static example.existing.Tasks.together;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import java.util.concurrent.TimeUnit;

/** synchronized, wait and notify. */
class MonitorTest {
  final Object lock = new Object();
  int items;
  boolean ready;

  @ModelCheck
  void aMonitorExcludes() throws Exception {
    together(this::add, this::add, this::add);
    assertEquals(3, items);
  }

  @ModelCheck(expect = DATA_RACE)
  void twoMonitorsDoNot() throws Exception {
    together(
        this::add,
        () -> {
          synchronized (lock) {
            items++;
          }
        });
  }

  @ModelCheck(expect = DEADLOCK)
  void oppositeOrdersDeadlock() throws Exception {
    together(
        () -> {
          synchronized (lock) {
            add();
          }
        },
        () -> {
          synchronized (this) {
            synchronized (lock) {
              items++;
            }
          }
        });
  }

  @ModelCheck
  void waitInALoop() throws Exception {
    together(
        this::take,
        this::take,
        () -> {
          put();
          put();
        });
    assertEquals(0, items);
  }

  @ModelCheck(expect = ASSERTION)
  void waitWithoutALoop() throws Exception {
    together(
        this::takeAfterOneWait,
        this::takeAfterOneWait,
        () -> {
          put();
          put();
        });
  }

  @ModelCheck
  void oneWaiterNeedsNoLoop() throws Exception {
    together(this::takeAfterOneWait, this::put);
  }

  @ModelCheck(spuriousWakeups = true, expect = ASSERTION)
  void unlessItWakesForNoReason() throws Exception {
    together(this::takeAfterOneWait, this::put);
  }

  @ModelCheck(spuriousWakeups = true)
  void whichALoopSurvives() throws Exception {
    together(this::take, this::put);
  }

  @ModelCheck(expect = DEADLOCK)
  void aNotificationCanComeTooEarly() throws Exception {
    together(
        () -> {
          synchronized (this) {
            wait();
          }
        },
        this::put);
  }

  @ModelCheck(expect = DEADLOCK)
  void notifyWakesOnlyOne() throws Exception {
    together(
        this::take,
        this::take,
        () -> {
          synchronized (this) {
            items = 2;
            notify();
          }
        });
  }

  @ModelCheck(expect = DEADLOCK)
  void notifyMayWakeTheWrongOne() throws Exception {
    var other =
        new Thread(
            () -> {
              synchronized (this) {
                while (!ready) {
                  waitQuietly();
                }
              }
            });
    other.setDaemon(true);
    other.start();
    together(
        this::take,
        () -> {
          synchronized (this) {
            items = 1;
            notify();
          }
        });
  }

  @ModelCheck(expect = DEADLOCK)
  void waitKeepsOtherMonitors() throws Exception {
    together(
        () -> {
          synchronized (lock) {
            take();
          }
        },
        () -> {
          synchronized (lock) {
            put();
          }
        });
  }

  @ModelCheck(outcomes = {"0", "1"})
  void aTimedWaitMayTimeOut() throws Exception {
    together(
        () -> {
          synchronized (this) {
            if (items == 0) {
              wait(1_000);
            }
            Outcomes.record(items);
          }
        },
        this::put);
  }

  @ModelCheck
  void aTimedWaitInALoopNeedsNoNotify() throws Exception {
    together(
        () -> {
          synchronized (this) {
            while (items == 0) {
              wait(10);
            }
          }
        },
        this::add);
  }

  @ModelCheck(expect = {LIVELOCK, DEADLOCK})
  void butSomebodyMustAct() throws Exception {
    together(
        () -> {
          synchronized (this) {
            while (!ready) {
              wait(10);
            }
          }
        },
        this::add);
  }

  @ModelCheck(outcomes = {"0", "1"})
  void aWaitWithADeadline() throws Exception {
    start(this::put);
    synchronized (this) {
      long deadline = System.nanoTime() + SECONDS.toNanos(1);
      for (long left = SECONDS.toNanos(1);
          items == 0 && left > 0;
          left = deadline - System.nanoTime()) {
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
      Outcomes.record(items);
    }
  }

  @ModelCheck
  void aWaitIsInterruptedAndHoldsTheMonitorAgain() throws Exception {
    Thread thread =
        start(
            () -> {
              synchronized (this) {
                assertThrows(InterruptedException.class, this::take);
                assertTrue(Thread.holdsLock(this));
              }
            });
    thread.interrupt();
    thread.join();
  }

  @ModelCheck
  void waitAndNotifyNeedTheMonitor() {
    assertThrows(IllegalMonitorStateException.class, lock::wait);
    assertThrows(IllegalMonitorStateException.class, lock::notify);
  }

  @ModelCheck
  void pollingUnderAMonitorIsAWait() throws Exception {
    together(
        () -> {
          while (count() == 0) {
            Thread.yield();
          }
        },
        this::add);
  }

  @ModelCheck(expect = LIVELOCK)
  void whichMayNeverEnd() throws Exception {
    together(
        () -> {
          while (count() < 2) {
            Thread.yield();
          }
        },
        this::add);
  }

  private synchronized void add() {
    items++;
  }

  private synchronized int count() {
    return items;
  }

  private synchronized void put() {
    items++;
    notifyAll();
  }

  private synchronized void take() throws InterruptedException {
    while (items == 0) {
      wait();
    }
    items--;
  }

  private synchronized void takeAfterOneWait() throws InterruptedException {
    if (items == 0) {
      wait();
    }
    assertTrue(items-- > 0);
  }

  private void waitQuietly() {
    try {
      wait();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
