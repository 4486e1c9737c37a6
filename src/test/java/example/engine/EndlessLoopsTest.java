package example.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Engine;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.Verdict;
import dev.jmmcheck.ViolationKind;
import dev.jmmcheck.memory.Threads;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;

/** Loops that have no end of their own get a bound, and other loops do not. */
class EndlessLoopsTest {
  private static final Checker CHECKER =
      Checker.create().engine(Engine.EMBEDDED).withoutTraces().maxEvents(200);

  private volatile boolean stop;
  private volatile int shared;
  private int ticks;

  @Test
  void theResultIsIncompleteAndGivesTheOption() {
    Result result = CHECKER.check(getClass(), "tick", "-1");
    assertThat(result.verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(result.toString())
        .containsPattern(
            "the loop at EndlessLoopsTest.java:\\d+ has no end of its own. Every execution with up to (\\d+) iterations was explored. To accept that as verified, give --loop-bound \\1");
  }

  @Test
  void withABoundItIsVerifiedWithANote() {
    Result result = CHECKER.loopBound(3).check(getClass(), "tick", "-1").assertVerified();
    assertThat(result.notes()).containsExactly("loop-bound");
    assertThat(result.outcomes()).containsOnlyKeys("0", "1", "2", "3");
    assertThat(CHECKER.loopBound(3).failOnNotes().check(getClass(), "tick", "-1").verdict())
        .isEqualTo(Verdict.INCOMPLETE);
  }

  @Test
  void theBoundDeepensUntilItReachesABug() {
    assertThat(CHECKER.check(getClass(), "tick", "40").violation())
        .contains(ViolationKind.ASSERTION);
    assertThat(CHECKER.loopBound(40).check(getClass(), "tick", "40").violation())
        .contains(ViolationKind.ASSERTION);
    CHECKER.loopBound(39).check(getClass(), "tick", "40").assertVerified();
  }

  @Test
  void theNumberOfWorkersChangesNothing() {
    assertThat(CHECKER.workers(3).check(getClass(), "tick", "-1").toString())
        .isEqualTo(CHECKER.workers(1).check(getClass(), "tick", "-1").toString());
  }

  @Test
  void aLongLoopThatOnlySeemsEndlessIsVerifiedInFull() {
    Result result = CHECKER.check(getClass(), "cancellable").assertVerified();
    assertThat(result.notes()).isEmpty();
    assertThat(result.outcomes()).hasSize(61);
  }

  @Test
  void aLoopWithAnEndIgnoresTheBound() {
    assertThat(CHECKER.loopBound(1).check(getClass(), "lateBug").violation())
        .contains(ViolationKind.ASSERTION);
  }

  @Test
  void aDaemonThatNeverStopsLetsTheExecutionEnd() {
    assertThat(CHECKER.loopBound(2).check(getClass(), "daemon", "3").assertVerified().notes())
        .contains("loop-bound");
    assertThat(CHECKER.loopBound(2).check(getClass(), "daemon", "1").violation())
        .contains(ViolationKind.ASSERTION);
  }

  @Test
  void aThrowableCountsWhileAnotherThreadIsCut() {
    assertThat(CHECKER.loopBound(2).check(getClass(), "throwsBeforeStopping").violation())
        .contains(ViolationKind.ASSERTION);
  }

  @Test
  void aCycleOfLocksIsADeadlockWhileAnotherThreadIsCut() {
    for (Checker checker : new Checker[] {CHECKER, CHECKER.loopBound(2), CHECKER.samples(100)}) {
      assertThat(checker.check(getClass(), "locksBesideTicks", "crossed").violation())
          .contains(ViolationKind.DEADLOCK);
    }
    CHECKER.loopBound(2).check(getClass(), "locksBesideTicks", "in order").assertVerified();
  }

  @Test
  void aCycleThatTheCutThreadWouldInterruptIsNoDeadlock() {
    assertThat(CHECKER.loopBound(2).check(getClass(), "watchdog").violation()).isEmpty();
  }

  @Test
  void samplesGetPastALongLoop() {
    Checker roomy = CHECKER.maxEvents(10_000);
    assertThat(roomy.samples(20).check(getClass(), "bugAfterLongLoop").violation())
        .contains(ViolationKind.ASSERTION);
  }

  @Test
  void aBoundThatNoExecutionGetsPastIsNamedAndNeverAdvised() {
    assertThat(CHECKER.loopBound(2).check(getClass(), "neverStopped").toString())
        .contains("--loop-bound stops the loop at EndlessLoopsTest.java:");
    assertThat(CHECKER.check(getClass(), "neverStopped").toString())
        .contains("none ran to its end")
        .doesNotContain("give --loop-bound");
  }

  void locksBesideTicks(String order) {
    var first = new Object();
    var second = new Object();
    boolean crossed = order.equals("crossed");
    Threads.run(
        this::tickUntilStopped,
        () -> lockBoth(first, second),
        () -> {
          lockBoth(crossed ? second : first, crossed ? first : second);
          stop = true;
        });
  }

  private static void lockBoth(Object outer, Object inner) {
    synchronized (outer) {
      synchronized (inner) {
        assert Thread.holdsLock(outer);
      }
    }
  }

  void watchdog() {
    var first = new ReentrantLock();
    var second = new ReentrantLock();
    var victim = new Thread(() -> lockBothUnlessInterrupted(first, second));
    victim.start();
    Threads.run(
        () -> {
          while (!stop && ticks < 1000) {
            ticks++;
          }
          victim.interrupt();
        },
        () -> {
          lockBothUnlessInterrupted(second, first);
          stop = true;
        });
  }

  private static void lockBothUnlessInterrupted(ReentrantLock outer, ReentrantLock inner) {
    outer.lock();
    try {
      inner.lockInterruptibly();
      inner.unlock();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      outer.unlock();
    }
  }

  void bugAfterLongLoop() {
    Threads.run(
        () -> {
          while (shared < 600) {
            shared++;
          }
          assert !stop;
        },
        () -> {
          if (shared == 0) {
            stop = true;
          }
        });
  }

  void neverStopped() {
    Threads.run(this::tickUntilStopped, () -> shared = 1);
  }

  @Test
  void aLoopThatOnlyAnInterruptEndsIsAWait() {
    assertThat(CHECKER.check(getClass(), "spinUntilInterrupted", "true").assertVerified().notes())
        .isEmpty();
    assertThat(CHECKER.check(getClass(), "spinUntilInterrupted", "false").violation())
        .contains(ViolationKind.LIVELOCK);
  }

  void spinUntilInterrupted(String interrupts) throws InterruptedException {
    var started = new CountDownLatch(1);
    var spinner =
        new Thread(
            () -> {
              started.countDown();
              while (!Thread.interrupted()) {
                Thread.onSpinWait();
              }
            });
    spinner.start();
    started.await();
    if (Boolean.parseBoolean(interrupts)) {
      spinner.interrupt();
    }
    spinner.join();
  }

  void tick(String fatal) {
    Threads.run(this::tickUntilStopped, () -> stop = true);
    assert ticks != Integer.parseInt(fatal);
    Outcomes.record(ticks);
  }

  void cancellable() {
    Threads.run(
        () -> stop = true,
        () -> {
          while (ticks < 60 && !stop) {
            ticks++;
          }
        });
    Outcomes.record(ticks);
  }

  void lateBug() {
    Threads.run(
        () -> {
          while (shared < 10) {
            shared++;
          }
        },
        () -> {
          assert shared != 9;
        });
  }

  void daemon(String most) {
    var counter =
        new Thread(
            () -> {
              while (true) {
                shared++;
              }
            });
    counter.setDaemon(true);
    counter.start();
    assert shared <= Integer.parseInt(most);
  }

  void throwsBeforeStopping() {
    Threads.run(
        this::tickUntilStopped,
        () -> {
          throw new IllegalStateException();
        });
  }

  private void tickUntilStopped() {
    while (!stop) {
      ticks++;
    }
  }
}
