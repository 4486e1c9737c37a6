package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static dev.jmmcheck.ViolationKind.LIVELOCK;
import static example.existing.Tasks.start;
import static example.existing.Tasks.together;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import dev.jmmcheck.memory.Threads;
import java.lang.invoke.VarHandle;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Thread, ThreadLocal, LockSupport and time. */
class ThreadTest {
  int data;
  boolean plainFlag;
  volatile boolean flag;

  @ModelCheck
  void startAndJoinOrder() throws Exception {
    data = 1;
    Thread thread =
        new Thread("worker") {
          @Override
          public void run() {
            assertSame(this, Thread.currentThread());
            data++;
          }
        };
    thread.start();
    thread.join();
    assertEquals(
        "worker 2 main", thread.getName() + " " + data + " " + Thread.currentThread().getName());
    assertThrows(IllegalThreadStateException.class, thread::start);
  }

  @ModelCheck(expect = DATA_RACE)
  void sleepDoesNotOrder() throws Exception {
    start(() -> data = 1);
    Thread.sleep(1_000);
    data++;
  }

  @ModelCheck(expect = DATA_RACE)
  void aTimedJoinMayTimeOut() throws Exception {
    start(() -> data = 1).join(1_000);
    data++;
  }

  @ModelCheck
  void seeingAThreadDeadOrders() throws Exception {
    Thread thread = start(() -> data = 1);
    while (thread.isAlive()) {
      thread.join(10);
    }
    assertEquals(1, data);
  }

  @ModelCheck
  void anotherThreadMayJoin() throws Exception {
    Thread first = start(() -> data = 1);
    start(
            () -> {
              first.join();
              data++;
            })
        .join();
    assertEquals(2, data);
  }

  @ModelCheck(expect = DATA_RACE)
  void joiningAThreadNotYetStartedDoesNotWait() throws Exception {
    var first = new Thread(() -> data = 1);
    Thread second =
        start(
            () -> {
              first.join();
              data++;
            });
    first.start();
    second.join();
  }

  @ModelCheck(expect = DEADLOCK)
  void threadsThatJoinEachOther() throws Exception {
    Thread main = Thread.currentThread();
    start(main::join).join();
  }

  @ModelCheck(expect = ASSERTION)
  void aThreadThatNobodyJoinsStillFails() {
    new Thread(
            () -> {
              throw new IllegalStateException();
            })
        .start();
  }

  @ModelCheck
  void aHandlerTakesAnException() throws Exception {
    var thread =
        new Thread(
            () -> {
              throw new IllegalStateException();
            });
    thread.setUncaughtExceptionHandler((t, e) -> data = 1);
    thread.start();
    thread.join();
    assertEquals(1, data);
  }

  @ModelCheck
  void aDaemonMayWaitForEver() {
    var thread = new Thread(LockSupport::park);
    thread.setDaemon(true);
    thread.start();
  }

  @ModelCheck(expect = DEADLOCK)
  void anotherThreadMayNot() {
    new Thread(LockSupport::park).start();
  }

  @ModelCheck
  void anInterruptOrders() throws Exception {
    Thread thread =
        start(
            () -> {
              while (!Thread.interrupted()) {
                Thread.onSpinWait();
              }
              assertEquals(1, data);
              assertFalse(Thread.currentThread().isInterrupted());
            });
    data = 1;
    thread.interrupt();
    thread.join();
  }

  @ModelCheck(outcomes = {"0", "1"})
  void aSleepMayBeInterrupted() throws Exception {
    Thread thread =
        start(
            () -> {
              try {
                Thread.sleep(100);
              } catch (InterruptedException e) {
                data = 1;
              }
            });
    thread.interrupt();
    thread.join();
    Outcomes.record(data);
  }

  @ModelCheck(expect = LIVELOCK)
  void aSwallowedInterruptIsLost() throws Exception {
    Thread thread =
        start(
            () -> {
              while (!Thread.currentThread().isInterrupted()) {
                try {
                  Thread.sleep(100);
                } catch (InterruptedException e) {
                  data = 1;
                }
              }
            });
    thread.interrupt();
    thread.join();
  }

  @ModelCheck
  void aRestoredInterruptIsNot() throws Exception {
    Thread thread =
        start(
            () -> {
              while (!Thread.currentThread().isInterrupted()) {
                try {
                  Thread.sleep(100);
                } catch (InterruptedException e) {
                  Thread.currentThread().interrupt();
                }
              }
            });
    thread.interrupt();
    thread.join();
  }

  @ModelCheck
  void aJoinIsInterrupted() throws Exception {
    Thread main = Thread.currentThread();
    Thread thread = start(() -> assertThrows(InterruptedException.class, main::join));
    thread.interrupt();
    thread.join();
  }

  @ModelCheck
  void parkInALoop() throws Exception {
    Thread thread =
        start(
            () -> {
              while (!flag) {
                LockSupport.park(this);
              }
            });
    flag = true;
    LockSupport.unpark(thread);
    thread.join();
  }

  @ModelCheck(expect = DEADLOCK)
  void unparkBeforeTheFlag() throws Exception {
    Thread thread =
        start(
            () -> {
              while (!flag) {
                LockSupport.park(this);
              }
            });
    LockSupport.unpark(thread);
    flag = true;
    thread.join();
  }

  @ModelCheck(expect = DEADLOCK)
  void permitsDoNotAddUp() throws Exception {
    Thread thread =
        start(
            () -> {
              LockSupport.park();
              LockSupport.park();
            });
    LockSupport.unpark(thread);
    LockSupport.unpark(thread);
    thread.join();
  }

  @ModelCheck
  void aSingleParkOrders() throws Exception {
    parkOnce();
  }

  @ModelCheck(
      spuriousWakeups = true,
      expect = {DATA_RACE, ASSERTION})
  void unlessItMayReturnForNoReason() throws Exception {
    parkOnce();
  }

  @ModelCheck
  void aSpinOnAVolatileEnds() throws Exception {
    together(
        () -> flag = true,
        () -> {
          while (!flag) {
            Thread.yield();
          }
        });
  }

  @ModelCheck(allowRaces = true, expect = LIVELOCK)
  void aSpinOnAPlainFieldNeedNot() throws Exception {
    together(
        () -> plainFlag = true,
        () -> {
          while (!plainFlag) {
            Thread.sleep(1);
          }
        });
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aDeadlineMayPass() throws Exception {
    start(() -> flag = true);
    long deadline = System.currentTimeMillis() + 5_000;
    while (!flag && System.currentTimeMillis() < deadline) {
      Thread.sleep(10);
    }
    Outcomes.record(flag);
  }

  @ModelCheck
  void timeRunsForwards() throws Exception {
    long before = System.nanoTime();
    start(() -> MILLISECONDS.sleep(5)).join();
    Threads.run(() -> LockSupport.parkNanos(5_000_000));
    assertTrue(System.nanoTime() - before >= 10_000_000);
  }

  @ModelCheck
  void theCalendarRunsOnTheSameClock() throws Exception {
    Instant before = Instant.now();
    Thread.sleep(60_000);
    assertEquals(1, Duration.between(before, Clock.systemUTC().instant()).toMinutes());
    assertEquals(
        "2023 2023",
        LocalDate.now(ZoneOffset.UTC).getYear()
            + " "
            + new Date().toInstant().atZone(ZoneOffset.UTC).getYear());
  }

  @ModelCheck
  void aSpinThatWatchesTheClockIsAWait() throws Exception {
    together(
        () -> flag = true,
        () -> {
          while (!flag) {
            assertTrue(System.nanoTime() > 0);
          }
        });
  }

  @ModelCheck(expect = ASSERTION)
  void untilItsDeadline() throws Exception {
    long start = System.nanoTime();
    together(
        () -> flag = true,
        () -> {
          while (!flag) {
            assertTrue(System.nanoTime() - start < TimeUnit.DAYS.toNanos(30));
          }
        });
  }

  @ModelCheck(allowRaces = true)
  void aFenceEndsASpinOnAPlainField() throws Exception {
    together(
        () -> plainFlag = true,
        () -> {
          while (!plainFlag) {
            VarHandle.acquireFence();
          }
        });
  }

  @ModelCheck
  void threadLocalsAreApart() throws Exception {
    ThreadLocal<List<String>> own = ThreadLocal.withInitial(ArrayList::new);
    var inherited = new InheritableThreadLocal<String>();
    inherited.set("parent");
    Tasks.Task use =
        () -> {
          own.get().add(inherited.get());
          inherited.set("child");
          assertEquals(List.of("parent"), own.get());
        };
    together(use, use);
    assertEquals("[] parent", own.get() + " " + inherited.get());
  }

  @ModelCheck(expect = DATA_RACE)
  void unlessTheyHoldOneObject() throws Exception {
    List<String> shared = new ArrayList<>();
    ThreadLocal<List<String>> own = ThreadLocal.withInitial(() -> shared);
    together(() -> own.get().add("a"), () -> own.get().add("b"));
  }

  @ModelCheck
  void randomNumbersAndHashesRepeat() throws Exception {
    var sum = new AtomicLong();
    Tasks.Task add =
        () ->
            sum.addAndGet(
                ThreadLocalRandom.current().nextInt(1_000)
                    + new Object().hashCode()
                    + System.identityHashCode(new int[0])
                    + Thread.currentThread().getId()
                    + System.nanoTime());
    together(add, add);
    assertNotEquals(0, sum.get());
  }

  private void parkOnce() throws InterruptedException {
    Thread thread =
        start(
            () -> {
              LockSupport.park();
              assertEquals(1, data);
            });
    data = 1;
    LockSupport.unpark(thread);
    thread.join();
  }
}
