package example.engine;

import static dev.jmmcheck.Engine.EMBEDDED;
import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static dev.jmmcheck.ViolationKind.LIVELOCK;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;

/** Waits, throwables, and what the main thread does after its threads. */
class ControlFlowTest {
  final IntCell flag = new IntCell();
  final IntCell count = new IntCell();
  int plain;

  @ModelCheck(outcomes = "1")
  void endingAnExecutionSurvivesCatchAndFinally() {
    Threads.run(
        () -> {
          try {
            Spin.until(() -> flag.getAcquire() == 1);
          } catch (Throwable swallowed) {
            count.getAndAdd(100);
          } finally {
            count.getAndAdd(1);
          }
        },
        () -> flag.setRelease(1));
    Outcomes.record(count.getVolatile());
  }

  @ModelCheck(expect = DATA_RACE)
  void aRaceCannotBeSwallowed() {
    Runnable careless =
        () -> {
          try {
            plain++;
          } catch (Throwable swallowed) {
            count.getAndAdd(1);
          }
        };
    Threads.run(careless, careless);
  }

  @ModelCheck(expect = LIVELOCK)
  void aWaitThatMissesItsValue() {
    Threads.run(
        () -> Spin.until(() -> flag.getAcquire() == 1),
        () -> {
          flag.setRelease(1);
          flag.setRelease(2);
        });
  }

  @ModelCheck(expect = ASSERTION)
  void aLoopThatCountsItsTriesIsNoWait() {
    Threads.run(
        () -> {
          int tries = 0;
          while (flag.getAcquire() == 0) {
            assertTrue(++tries < 5);
          }
        },
        () -> flag.setRelease(1));
  }

  @ModelCheck(expect = ASSERTION)
  void norIsOneThatCountsOnTheHeap() {
    int[] tries = {0};
    Threads.run(
        () -> {
          while (flag.getAcquire() == 0) {
            assertTrue(++tries[0] < 5);
          }
        },
        () -> flag.setRelease(1));
  }

  @ModelCheck(expect = DATA_RACE)
  void aFailedTryCanRace() {
    Threads.run(
        () -> {
          plain = 1;
          flag.setRelease(1);
        },
        () -> Spin.until(() -> flag.getAcquire() == 1 || plain == 2));
  }

  @ModelCheck(expect = DATA_RACE)
  void evenWithAWriteThatTheWaitersNextStepCauses() {
    Threads.run(
        () -> flag.setRelease(1),
        () -> {
          Spin.until(() -> flag.getAcquire() == 1 || plain == 2);
          count.setOpaque(1);
        },
        () -> {
          if (count.getOpaque() == 1) {
            plain = 1;
          }
        });
  }

  @ModelCheck
  void butNotIfThatStepReleases() {
    Threads.run(
        () -> flag.setRelease(1),
        () -> {
          Spin.until(() -> flag.getAcquire() == 1 || plain == 2);
          count.setRelease(1);
        },
        () -> {
          if (count.getAcquire() == 1) {
            plain = 1;
          }
        });
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aWeakCompareAndSetMayFailAfterTheThreads() {
    Threads.run(() -> count.getAndAdd(1), () -> count.getAndAdd(1));
    Outcomes.record(count.weakCompareAndSet(2, 3));
  }

  @ModelCheck(outcomes = {"11", "12", "21", "22"})
  void aSecondGroupSeesWhatCameBetween() {
    Threads.run(() -> count.setOpaque(1), () -> count.setOpaque(2));
    count.setPlain(10 * count.getPlain());
    Runnable add = () -> count.setOpaque(count.getOpaque() + 1);
    Threads.run(add, add);
    Outcomes.record(count.getPlain());
  }

  @ModelCheck(expect = LIVELOCK)
  void theMainThreadCanHangAfterTheOthers() {
    Threads.run(() -> flag.setOpaque(1), () -> flag.setOpaque(2));
    Spin.until(() -> flag.getAcquire() == 2);
  }

  @ModelCheck(engine = EMBEDDED, expect = DATA_RACE)
  void aThreadOutsideTheGroupIsNotJoined() {
    new Thread(() -> plain = 1).start();
    Threads.run(() -> flag.setOpaque(1));
    Outcomes.record(plain);
  }

  @ModelCheck(outcomes = "caught")
  void theParentMayCatchAThreadsThrowable() {
    try {
      Threads.run(() -> flag.setOpaque(1 / count.getOpaque()));
    } catch (ArithmeticException e) {
      Outcomes.record("caught");
    }
  }

  @ModelCheck(engine = EMBEDDED, expect = DEADLOCK)
  void monitorsTakenInTwoOrders() {
    Threads.run(() -> lockBoth(flag, count), () -> lockBoth(count, flag));
  }

  @ModelCheck(engine = EMBEDDED, outcomes = "2")
  void monitorsTakenInOne() {
    Threads.run(() -> lockBoth(flag, count), () -> lockBoth(flag, count));
    Outcomes.record(plain);
  }

  private void lockBoth(Object first, Object second) {
    synchronized (first) {
      synchronized (second) {
        plain++;
      }
    }
  }
}
