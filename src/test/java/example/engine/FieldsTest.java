package example.engine;

import static dev.jmmcheck.Engine.EMBEDDED;
import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Engine;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import dev.jmmcheck.memory.Fence;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.LongCell;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Threads;

/** Ordinary fields, statics, array elements and final fields. */
class FieldsTest {
  static int total;
  static volatile int volatileStatic;

  int plain;
  volatile int left;
  volatile long right;
  Holder holder;
  final IntCell flag = new IntCell();

  static final class Holder {
    final int fixed;
    final int[] reachable = {7};
    int loose = 5;

    Holder(FieldsTest leakTo) {
      if (leakTo != null) {
        leakTo.holder = this;
      }
      fixed = 3;
    }
  }

  @ModelCheck(outcomes = {"0, 1", "1, 0", "1, 1"})
  void volatileFieldsAreSequentiallyConsistent() {
    Threads.run(
        () -> {
          volatileStatic = 1;
          Outcomes.record(right);
        },
        () -> {
          right = 1;
          Outcomes.record(volatileStatic);
        });
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"0, 0", "0, 1", "1, 0", "1, 1"})
  void plainFieldsAreNot() {
    Threads.run(
        () -> {
          total = 1;
          Outcomes.record(plain);
        },
        () -> {
          plain = 1;
          Outcomes.record(total);
        });
  }

  @ModelCheck(outcomes = {"1", "2"})
  void staticsStartAfresh() {
    Threads.run(() -> volatileStatic++, () -> volatileStatic++);
    Outcomes.record(volatileStatic);
  }

  @ModelCheck(expect = DATA_RACE)
  void aStaticRaces() {
    Threads.run(() -> total++, () -> total++);
  }

  @ModelCheck
  void differentElementsDoNotRace() {
    byte[] bytes = new byte[2];
    Threads.run(() -> bytes[0]++, () -> bytes[1]--);
    assertEquals(0, bytes[0] + bytes[1]);
  }

  @ModelCheck(expect = DATA_RACE)
  void oneElementDoes() {
    double[][] grid = new double[2][2];
    Threads.run(() -> grid[1][1] = 1, () -> Outcomes.record(grid[1][1]));
  }

  @ModelCheck(expect = DATA_RACE)
  void writingTheValueThatIsThereStillRaces() {
    Threads.run(() -> plain = 0, () -> Outcomes.record(plain));
  }

  @ModelCheck(expect = DATA_RACE)
  void aRaceThatOnlyALateExecutionHas() {
    Threads.run(
        () -> {
          plain = 1;
          left = 1;
        },
        () -> {
          if (left == 0 && right == 1) {
            plain = 2;
          }
        },
        () -> right = 1);
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"0, 0", "0, 1", "1, 0", "1, 1"})
  void racyReadsNeedNotBeCoherent() {
    Threads.run(() -> plain = 1, () -> Outcomes.record(plain, plain));
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"none", "3, 7, 0", "3, 7, 5"})
  void finalFieldsSurviveUnsafePublication() {
    Threads.run(() -> holder = new Holder(null), this::recordHolder);
  }

  @ModelCheck(engine = EMBEDDED, allowRaces = true, expect = ASSERTION)
  void unlessTheConstructorLeaks() {
    Threads.run(
        () -> new Holder(this),
        () -> {
          Holder seen = holder;
          assertTrue(seen == null || seen.fixed == 3);
        });
  }

  @ModelCheck(engine = Engine.EMBEDDED, allowRaces = true, expect = ASSERTION)
  void evenIfTheReaderLearnsWithoutOrderingThatItHasEnded() {
    Threads.run(
        () -> {
          new Holder(this);
          flag.setOpaque(1);
        },
        () -> {
          Holder seen = holder;
          assertTrue(seen == null || flag.getOpaque() == 0 || seen.fixed == 3);
        });
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"-1", "0", "9"})
  void aCellsInitialValueIsAnOrdinaryWrite() {
    RefCell<LongCell> box = new RefCell<>();
    Threads.run(
        () -> box.setOpaque(new LongCell(9)),
        () -> {
          LongCell cell = box.getOpaque();
          Outcomes.record(cell == null ? -1 : cell.getVolatile());
        });
  }

  @ModelCheck(expect = DATA_RACE)
  void aVolatileWriteIsNoFence() {
    Threads.run(
        () -> {
          plain = 1;
          left = 1;
          flag.setOpaque(1);
        },
        () -> Outcomes.record(flag.getAcquire() == 1 ? plain : 1));
  }

  @ModelCheck(outcomes = "1")
  void aReleaseFenceIs() {
    Threads.run(
        () -> {
          plain = 1;
          Fence.release();
          flag.setOpaque(1);
        },
        () -> Outcomes.record(flag.getAcquire() == 1 ? plain : 1));
  }

  private void recordHolder() {
    Holder seen = holder;
    if (seen == null) {
      Outcomes.record("none");
    } else {
      Outcomes.record(seen.fixed, seen.reachable[0], seen.loose);
    }
  }
}
