package example.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Engine;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.Verdict;
import dev.jmmcheck.ViolationKind;
import dev.jmmcheck.spec.Specification;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Loops whose writes cancel, in one thread or in several, need no bound. */
class CyclesTest {
  private static final Checker CHECKER = Checker.create().engine(Engine.EMBEDDED).withoutTraces();

  private final AtomicInteger readers = new AtomicInteger();
  private final AtomicIntegerArray wants = new AtomicIntegerArray(2);
  private final AtomicInteger done = new AtomicInteger();
  private final Semaphore semaphore = new Semaphore(1);
  private final ReentrantLock lock = new ReentrantLock();
  private volatile boolean writing;
  private volatile int claim;
  private boolean ready;
  private int data;

  @ParameterizedTest
  @CsvSource({
    "readWrite, 1, true",
    "readWrite, 2, true",
    "polite, 2, true",
    "stepAside, 2, true",
    "claim, 2, true",
    "claimWithBackOff, 2, true",
    "underSemaphore, 1, false",
    "underSemaphore, 2, false",
    "releaseThenAcquire, 2, false",
    "unlockThenLock, 1, false",
    "unlockThenLock, 2, false",
    "countsUnderAMonitor, 1, false",
    "triesALock, 1, false"
  })
  void aCycleIsCheckedExactly(String scenario, String threads, boolean goesRoundFairly) {
    Result result = check(scenario, threads, "right").assertVerified();
    assertThat(result.notes().contains("fair-cycle")).isEqualTo(goesRoundFairly);
    assertThat(result.notes()).isSubsetOf("fair-cycle", "random");
    assertThat(check(scenario, threads, "racy").violation()).contains(ViolationKind.DATA_RACE);
    Result sampled = CHECKER.samples(30).check(getClass(), scenario, threads, "right");
    assertThat(sampled.verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(sampled.toString()).contains("no violation in 30 samples");
  }

  @ParameterizedTest
  @CsvSource({
    "readWrite, 1",
    "readWrite, 2",
    "underSemaphore, 1",
    "underSemaphore, 2",
    "releaseThenAcquire, 2",
    "unlockThenLock, 1",
    "unlockThenLock, 2"
  })
  void aCycleThatNothingEndsIsALivelock(String scenario, String threads) {
    assertThat(check(scenario, threads, "stuck").violation()).contains(ViolationKind.LIVELOCK);
    assertThat(CHECKER.samples(30).check(getClass(), scenario, threads, "stuck").violation())
        .contains(ViolationKind.LIVELOCK);
  }

  @Test
  void everyTryCanBeSeenHalfDone() {
    assertThat(check("watchesOne").assertVerified().outcomes()).hasSize(1 << 5);
    assertThat(check("watchesUnderAMonitor").assertVerified().outcomes()).hasSize(1 << 3);
    assertThat(check("watchesTwo").assertVerified().outcomes()).containsOnlyKeys("0", "1", "2");
  }

  @Test
  void aWaitForATryHalfDoneIsNoLivelock() {
    Result result = CHECKER.loopBound(4).check(getClass(), "awaitsATry");
    result.assertVerified();
  }

  @Test
  void aStaleReadAfterTheLoopCanSeeItsTries() {
    assertThat(check("readsStaleTries").violation()).contains(ViolationKind.ASSERTION);
  }

  @Test
  void aThrowableCountsWhileOthersGoRound() {
    assertThat(check("throwsInsteadOfEndingACycle").violation()).contains(ViolationKind.ASSERTION);
  }

  @Test
  void aGuardExpiresWhileAThreadIsStuckInACycle() {
    check("outwaits", "right").assertVerified();
    assertThat(check("outwaits", "wrong").violation()).contains(ViolationKind.ASSERTION);
  }

  @Test
  void theTriesAfterAGuardHasExpiredCanBeSeenToo() {
    assertThat(check("watchesAfterExpiry").assertVerified().outcomes()).hasSize(1 << 5);
  }

  @Test
  void aCycleOfLocksIsADeadlockWhileOthersGoRound() {
    assertThat(check("locksBesideACycle", "crossed").violation()).contains(ViolationKind.DEADLOCK);
    check("locksBesideACycle", "in order").assertVerified();
  }

  @ParameterizedTest
  @ValueSource(strings = {"claims", "isPolite"})
  void aCycleIsNotLockFree(String how) {
    Result result = check("specified", how, "lockFree");
    assertThat(result.violation()).contains(ViolationKind.NOT_LOCK_FREE);
    assertThat(check("specified", how, "").assertVerified().notes()).contains("fair-cycle");
  }

  @Test
  void theReportNamesTheThreadsOfTheCycle() {
    assertThat(check("specified", "claims", "lockFree").toString())
        .contains("can undo each other's work for ever");
  }

  @Test
  void theNumberOfWorkersChangesNothing() {
    assertThat(CHECKER.workers(3).check(getClass(), "polite", "2", "right").toString())
        .isEqualTo(CHECKER.workers(1).check(getClass(), "polite", "2", "right").toString());
  }

  private Result check(String scenario, String... arguments) {
    return CHECKER.check(getClass(), scenario, arguments);
  }

  private static void run(String copies, Interruptible copied, Interruptible other) {
    if (copies.equals("1")) {
      Interruptible.runAll(copied, other);
    } else {
      Interruptible.runAll(copied, copied, other);
    }
  }

  private void enterAsReader() {
    while (true) {
      readers.incrementAndGet();
      if (!writing) {
        return;
      }
      readers.decrementAndGet();
    }
  }

  void readWrite(String threads, String how) {
    run(
        threads,
        () -> {
          enterAsReader();
          assert data != 1;
          readers.decrementAndGet();
        },
        () -> {
          writing = true;
          while (!how.equals("racy") && readers.get() != 0) {
            Thread.onSpinWait();
          }
          data = 1;
          data = 2;
          writing = how.equals("stuck");
        });
  }

  private void enterPolitely(int me) {
    while (true) {
      wants.set(me, 1);
      if (wants.get(1 - me) == 0) {
        return;
      }
      wants.set(me, 0);
    }
  }

  private void addPolitely(int me, String how) {
    enterPolitely(me);
    wants.set(me, how.equals("racy") ? 0 : 1);
    data++;
    wants.set(me, 0);
  }

  void polite(String unused, String how) {
    Interruptible.runAll(() -> addPolitely(0, how), () -> addPolitely(1, how));
    assert data == 2;
  }

  /** Each thread alone would go round for ever, but may see the other's flag down. */
  void stepAside(String unused, String how) {
    Interruptible.runAll(() -> addAfterSteppingAside(0, how), () -> addAfterSteppingAside(1, how));
    assert data == 2;
  }

  private void addAfterSteppingAside(int me, String how) {
    wants.set(me, 1);
    while (wants.get(1 - me) == 1) {
      wants.set(me, 0);
      wants.set(me, how.equals("racy") ? 0 : 1);
    }
    data++;
    wants.set(me, 0);
  }

  private synchronized int addToData(int change) {
    data += change;
    return data;
  }

  private void countUntilWriting() {
    addToData(1);
    while (!writing) {
      addToData(-1);
      addToData(1);
    }
  }

  void countsUnderAMonitor(String unused, String how) {
    Interruptible.runAll(
        this::countUntilWriting,
        () -> {
          assert (how.equals("racy") ? data : addToData(0)) <= 1;
          writing = true;
        });
  }

  void watchesUnderAMonitor() {
    Interruptible.runAll(
        this::countUntilWriting,
        () -> {
          Outcomes.record(addToData(0), addToData(0), addToData(0));
          writing = true;
        });
  }

  private void claimAs(int me) {
    do {
      claim = me;
    } while (claim != me);
  }

  void claim(String unused, String how) {
    Interruptible.runAll(() -> claimAs(1), () -> writeAfter(() -> claimAs(2)), () -> readIf(how));
  }

  void claimWithBackOff(String unused, String how) {
    Interruptible.runAll(
        () -> claimSlowly(1), () -> writeAfter(() -> claimSlowly(2)), () -> readIf(how));
  }

  private void claimSlowly(int me) throws InterruptedException {
    for (int attempt = 0; ; attempt += 2) {
      claim = me;
      if (claim == me) {
        return;
      }
      Thread.sleep(attempt + (long) Math.random());
    }
  }

  private void writeAfter(Interruptible task) {
    task.run();
    data = 1;
  }

  private void readIf(String how) {
    assert !how.equals("racy") || data < 2;
  }

  private void publish(String how, Runnable take, Runnable give) {
    take.run();
    ready = !how.equals("stuck");
    if (how.equals("racy")) {
      give.run();
      data = 1;
    } else {
      data = 1;
      give.run();
    }
  }

  void underSemaphore(String threads, String how) {
    run(
        threads,
        () -> {
          boolean seen;
          do {
            semaphore.acquire();
            seen = ready;
            semaphore.release();
          } while (!seen);
          assert data <= 1;
        },
        () -> publish(how, semaphore::acquireUninterruptibly, semaphore::release));
  }

  void releaseThenAcquire(String threads, String how) {
    run(
        threads,
        () -> {
          semaphore.acquire();
          while (!ready) {
            semaphore.release();
            Thread.sleep(1);
            semaphore.acquire();
          }
          semaphore.release();
          assert data <= 1;
        },
        () -> publish(how, semaphore::acquireUninterruptibly, semaphore::release));
  }

  @SuppressWarnings("LockNotBeforeTry")
  void unlockThenLock(String threads, String how) {
    run(
        threads,
        () -> {
          lock.lock();
          while (!ready) {
            lock.unlock();
            Thread.yield();
            lock.lock();
          }
          lock.unlock();
          assert data <= 1;
        },
        () -> publish(how, lock::lock, lock::unlock));
  }

  /** Another thread acts on having seen the lock held, so each poll under it is a change. */
  @SuppressWarnings("LockNotBeforeTry")
  void triesALock(String threads, String how) {
    run(
        threads,
        () -> {
          boolean seen;
          do {
            lock.lock();
            seen = ready;
            lock.unlock();
          } while (!seen);
          assert data <= 1;
        },
        () -> {
          Outcomes.record(lock.isLocked());
          publish(how, lock::lock, lock::unlock);
        });
  }

  private void enterAndLeave() {
    enterAsReader();
    readers.decrementAndGet();
  }

  void watchesOne() {
    writing = true;
    Interruptible.runAll(
        this::enterAndLeave,
        () -> {
          Outcomes.record(
              readers.get(), readers.get(), readers.get(), readers.get(), readers.get());
          writing = false;
        });
  }

  void watchesTwo() {
    writing = true;
    Interruptible.runAll(
        this::enterAndLeave,
        this::enterAndLeave,
        () -> {
          Outcomes.record(readers.get());
          writing = false;
        });
  }

  void throwsInsteadOfEndingACycle() {
    Interruptible waiter =
        () -> {
          while (readers.decrementAndGet() < 0) {
            readers.incrementAndGet();
          }
        };
    Interruptible.runAll(
        waiter,
        waiter,
        () -> {
          throw new IllegalStateException();
        });
  }

  void awaitsATry() {
    writing = true;
    Interruptible.runAll(
        this::enterAndLeave,
        () -> {
          while (readers.get() == 0) {
            Thread.onSpinWait();
          }
          writing = false;
        });
  }

  void readsStaleTries() {
    writing = true;
    Interruptible.runAll(
        () -> {
          enterAndLeave();
          done.setOpaque(1);
        },
        () -> writing = false,
        () -> {
          if (done.getOpaque() == 1) {
            int changes = 0;
            for (int i = 1; i <= 5; i++) {
              changes += readers.getOpaque() == i % 2 ? 1 : 0;
            }
            assert changes < 5;
          }
        });
  }

  void outwaits(String how) throws InterruptedException {
    writing = true;
    var entered = new CountDownLatch(1);
    var reader =
        new Thread(
            () -> {
              enterAndLeave();
              entered.countDown();
            });
    reader.start();
    assert entered.await(5, TimeUnit.SECONDS) == how.equals("wrong");
    writing = false;
    reader.join();
  }

  void watchesAfterExpiry() throws InterruptedException {
    writing = true;
    var toggler =
        new Thread(
            () -> {
              while (writing) {
                claim = 1;
                claim = 0;
              }
            });
    toggler.start();
    toggler.join(2_000);
    int seen = 0;
    for (int i = 0; i < 5; i++) {
      seen = 2 * seen + claim;
    }
    writing = false;
    toggler.join();
    Outcomes.record(seen);
  }

  void locksBesideACycle(String order) {
    var other = new ReentrantLock();
    boolean crossed = order.equals("crossed");
    writing = true;
    Interruptible.runAll(
        () -> echo(0, 1),
        () -> echo(1, 0),
        () -> lockBoth(lock, other),
        () -> {
          lockBoth(crossed ? other : lock, crossed ? lock : other);
          writing = false;
        });
  }

  /** Two of these go round only together. */
  private void echo(int me, int inverts) {
    while (writing) {
      for (int value = 1; value >= 0; value--) {
        while (wants.get(1 - me) != (value ^ inverts) && writing) {
          Thread.onSpinWait();
        }
        wants.set(me, value);
      }
    }
  }

  private static void lockBoth(ReentrantLock outer, ReentrantLock inner) {
    outer.lock();
    inner.lock();
    inner.unlock();
    outer.unlock();
  }

  void specified(String how, String demand) {
    var spec = Specification.of(CyclesTest::new, Object::new);
    var first = spec.procedure("first", test -> test.pass(how, 0), model -> {});
    var second = spec.procedure("second", test -> test.pass(how, 1), model -> {});
    (demand.isEmpty() ? spec : spec.lockFree()).client().thread(first).thread(second).check();
  }

  private void pass(String how, int me) {
    if (how.equals("claims")) {
      claimAs(me + 1);
    } else {
      enterPolitely(me);
      wants.set(me, 0);
    }
  }
}
