package example.notes;

import static dev.jmmcheck.Engine.EMBEDDED;
import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.LIVELOCK;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.junit.ModelCheck;
import dev.jmmcheck.memory.Threads;
import java.time.Instant;
import java.util.Date;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;

/** The clock leaps for a loop that waits for a deadline, and for nothing else. */
class ClockTest {
  /** Gives a permit for each period, and saves up at most two. */
  static final class Bucket {
    private static final long PERIOD = MILLISECONDS.toNanos(500);

    private final AtomicLong emptyAt = new AtomicLong(System.nanoTime() - PERIOD);

    boolean tryTake(boolean atomically) {
      while (true) {
        long seen = emptyAt.get();
        long now = System.nanoTime();
        long next = Math.max(seen, now - 2 * PERIOD) + PERIOD;
        if (next > now) {
          return false;
        }
        if (!atomically) {
          emptyAt.set(next);
          return true;
        }
        if (emptyAt.compareAndSet(seen, next)) {
          return true;
        }
      }
    }
  }

  volatile boolean done;
  long lastTaken;

  @ModelCheck(engine = EMBEDDED)
  void losingARaceTakesNoTime() {
    assertEquals(1, permitsTaken(true));
  }

  @ModelCheck(engine = EMBEDDED, expect = ASSERTION)
  void aLimiterThatIsNotAtomicGivesTooMany() {
    assertEquals(1, permitsTaken(false));
  }

  @ModelCheck(engine = EMBEDDED)
  void manyTriesTakeLittleTime() {
    var bucket = new Bucket();
    assertTrue(bucket.tryTake(true));
    Threads.run(
        () -> {
          for (int i = 0; i < 100; i++) {
            assertFalse(bucket.tryTake(true));
          }
        });
  }

  @ModelCheck(engine = EMBEDDED)
  void aThreadOnItsOwnHardlyOvershoots() {
    var bucket = new Bucket();
    assertTrue(bucket.tryTake(true));
    while (!bucket.tryTake(true)) {
      Thread.onSpinWait();
    }
    assertFalse(bucket.tryTake(true));
  }

  @ModelCheck(engine = EMBEDDED)
  void oneDeadlineAfterAnother() {
    Threads.run(
        () -> {
          spinFor(60);
          spinFor(60);
        });
  }

  @ModelCheck(engine = EMBEDDED)
  void aDeadlineLoopMayCountItsTries() {
    long deadline = System.nanoTime() + SECONDS.toNanos(60);
    Threads.run(
        () -> {
          int tries = 0;
          while (!done && (++tries % 4 != 0 || System.nanoTime() < deadline)) {
            Thread.onSpinWait();
          }
        });
  }

  @ModelCheck(engine = EMBEDDED)
  void orHaveABoundThatItNeverReaches() {
    long deadline = System.nanoTime() + SECONDS.toNanos(60);
    Threads.run(
        () -> {
          for (int i = 0; i < Integer.MAX_VALUE && !done && System.nanoTime() < deadline; i++) {
            Thread.onSpinWait();
          }
        });
  }

  @ModelCheck(engine = EMBEDDED)
  void orWorkUntilThen() {
    var work = new AtomicInteger();
    long deadline = System.nanoTime() + SECONDS.toNanos(3_600);
    while (System.nanoTime() < deadline) {
      work.incrementAndGet();
    }
  }

  @ModelCheck(engine = EMBEDDED)
  void aLoopWithEventsLeapsToItsDeadline() {
    assertTrue(millisOfWaitingFor(2_500) < 2_600);
    assertTrue(millisOfWaitingFor(10) < 100);
  }

  @ModelCheck(engine = EMBEDDED, expect = ASSERTION)
  void andNoLess() {
    assertTrue(millisOfWaitingFor(2_500) < 2_500);
  }

  @ModelCheck(engine = EMBEDDED)
  void aDeadlineThatAnotherThreadMovesStillComes() {
    long start = System.nanoTime();
    takeTwice(elapsed -> elapsed >= SECONDS.toNanos(2));
    assertTrue(System.nanoTime() - start < SECONDS.toNanos(5));
  }

  @ModelCheck(engine = EMBEDDED)
  void evenIfItIsNotFound() {
    takeTwice(elapsed -> elapsed / 1e9 > 86_400);
  }

  @ModelCheck(engine = EMBEDDED, expect = ASSERTION)
  void andWhatFollowsItIsChecked() {
    long start = System.nanoTime();
    takeTwice(elapsed -> elapsed / 1e9 > 86_400);
    assertTrue(System.nanoTime() - start < DAYS.toNanos(600));
  }

  @ModelCheck(engine = EMBEDDED, expect = LIVELOCK)
  void aLimiterThatNeverRefillsIsALivelock() {
    takeTwice(elapsed -> elapsed < 0);
  }

  @ModelCheck(engine = EMBEDDED, expect = LIVELOCK)
  void readingTheClockEndsNoOtherLoop() {
    Threads.run(
        () -> {
          while (!done) {
            assertTrue(System.nanoTime() > 0);
          }
        });
  }

  @ModelCheck(engine = EMBEDDED, expect = ASSERTION)
  void aFailedTrysSleepTakesTime() {
    assertTrue(millisOfPolling() < 50);
  }

  @ModelCheck(engine = EMBEDDED)
  void butNoMoreThanItAsksFor() {
    assertTrue(millisOfPolling() < 1_000);
  }

  @Notes("clock")
  void anInstant() {
    assertTrue(Instant.now().getEpochSecond() > 0);
  }

  @Notes("clock")
  void aDate() {
    assertTrue(new Date().getTime() > 0);
  }

  @Notes("clock")
  void aMethodReference() {
    LongSupplier ticker = System::nanoTime;
    assertTrue(ticker.getAsLong() > 0);
  }

  @Notes({})
  void theJdksOwnReadsNeedNoNote() throws Exception {
    Thread.sleep(1);
    assertNull(new ArrayBlockingQueue<String>(1).poll(1, SECONDS));
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    timer.schedule(() -> done = true, 1, SECONDS).get();
    timer.shutdown();
  }

  @Notes("clock")
  void aTasksDelay() {
    ScheduledExecutorService timer = timerThatNeverRuns();
    assertTrue(timer.schedule(() -> {}, 1, SECONDS).getDelay(MILLISECONDS) > 0);
  }

  @Notes("clock")
  void aTaskThatOvertakesAnother() {
    scheduleAfter(2, 1);
  }

  @Notes({})
  void tasksThatAreDueInTheirOrder() {
    scheduleAfter(1, 1, 2);
  }

  private static void scheduleAfter(int... delays) {
    ScheduledExecutorService timer = timerThatNeverRuns();
    for (int delay : delays) {
      var unused = timer.schedule(() -> {}, delay, SECONDS);
    }
  }

  private static ScheduledExecutorService timerThatNeverRuns() {
    return Executors.newScheduledThreadPool(1, task -> null);
  }

  private static int permitsTaken(boolean atomically) {
    var bucket = new Bucket();
    var taken = new AtomicInteger();
    Runnable take = () -> taken.addAndGet(bucket.tryTake(atomically) ? 1 : 0);
    Threads.run(take, take, take);
    return taken.get();
  }

  private void takeTwice(LongPredicate isDue) {
    lastTaken = System.nanoTime();
    Runnable take =
        () -> {
          while (!tryTake(isDue)) {
            Thread.onSpinWait();
          }
        };
    Threads.run(take, take);
  }

  private synchronized boolean tryTake(LongPredicate isDue) {
    long now = System.nanoTime();
    if (!isDue.test(now - lastTaken)) {
      return false;
    }
    lastTaken = now;
    return true;
  }

  private long millisOfWaitingFor(long millis) {
    long start = System.currentTimeMillis();
    Threads.run(
        () -> {
          while (!done && System.currentTimeMillis() - start < millis) {
            Thread.onSpinWait();
          }
        });
    return System.currentTimeMillis() - start;
  }

  private void spinFor(long seconds) {
    long deadline = System.nanoTime() + SECONDS.toNanos(seconds);
    while (!done && System.nanoTime() < deadline) {
      Thread.onSpinWait();
    }
  }

  private long millisOfPolling() {
    long start = System.currentTimeMillis();
    Threads.run(
        () -> done = true,
        () -> {
          while (!done) {
            LockSupport.parkNanos(MILLISECONDS.toNanos(100));
          }
        });
    return System.currentTimeMillis() - start;
  }
}
