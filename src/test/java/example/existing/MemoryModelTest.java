package example.existing;

import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static example.existing.Tasks.together;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.junit.ModelCheck;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;

/**
 * The classic shapes of the Java memory model, each with its exact set of outcomes. They follow the
 * ideas of jcstress's basic and advanced samples.
 */
class MemoryModelTest {
  static final VarHandle X = handle("x");
  static final VarHandle Y = handle("y");

  int x;
  int y;
  long wide;
  volatile int guard;
  volatile int other;
  volatile int[] array = new int[2];
  volatile Box volatileBox;
  Box box;
  int r1;
  int r2;
  int r3;
  int r4;

  static final class Box {
    final int fixed;
    int plain;
    volatile int ordered;

    Box() {
      fixed = 1;
      plain = 1;
      ordered = 1;
    }

    synchronized int locked() {
      return plain;
    }
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"null", "Box"})
  void aRacyReferenceStillHasItsClass() throws Exception {
    together(
        () -> box = new Box(),
        () -> {
          Box seen = box;
          Outcomes.record(seen == null ? null : seen.getClass().getSimpleName());
        });
  }

  /** Tearing is among the model's limits. */
  @ModelCheck(
      allowRaces = true,
      outcomes = {"0", "-1"})
  void aLongDoesNotTear() throws Exception {
    together(() -> wide = -1, () -> Outcomes.record(wide));
  }

  @ModelCheck(outcomes = "true, true")
  void neighbouringElementsAreApart() throws Exception {
    boolean[] flags = new boolean[2];
    together(() -> flags[0] = true, () -> flags[1] = true);
    Outcomes.record(flags[0], flags[1]);
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"0, 0", "0, 1", "1, 0", "1, 1"})
  void plainReadsAreNotCoherent() throws Exception {
    together(() -> x = 1, () -> Outcomes.record(x, x));
  }

  @ModelCheck(outcomes = {"0, 0", "0, 1", "1, 1"})
  void opaqueReadsAre() throws Exception {
    together(() -> X.setOpaque(this, 1), () -> Outcomes.record(opaque(X), opaque(X)));
  }

  @ModelCheck(outcomes = {"0, 0", "0, 1", "1, 0", "1, 1"})
  void opaqueIsNotCausal() throws Exception {
    together(
        () -> {
          X.setOpaque(this, 1);
          Y.setOpaque(this, 1);
        },
        () -> Outcomes.record(opaque(Y), opaque(X)));
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"0, 0", "0, 1", "1, 1"})
  void releaseAndAcquireAre() throws Exception {
    together(
        () -> {
          x = 1;
          Y.setRelease(this, 1);
        },
        () -> Outcomes.record(acquire(Y), x));
  }

  @ModelCheck(outcomes = {"0, 0", "1, 1"})
  void andSoIsAMonitor() throws Exception {
    together(
        () -> {
          synchronized (this) {
            x = 1;
            y = 1;
          }
        },
        () -> {
          synchronized (this) {
            Outcomes.record(y, x);
          }
        });
  }

  @ModelCheck(outcomes = {"0, 0", "0, 1", "1, 0", "1, 1"})
  void releaseAndAcquireGiveNoConsensus() throws Exception {
    record(
        () -> {
          X.setRelease(this, 1);
          r1 = acquire(Y);
        },
        () -> {
          Y.setRelease(this, 1);
          r2 = acquire(X);
        });
  }

  @ModelCheck(outcomes = {"0, 1", "1, 0", "1, 1"})
  void volatilesDo() throws Exception {
    record(
        () -> {
          guard = 1;
          r1 = other;
        },
        () -> {
          other = 1;
          r2 = guard;
        });
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"-", "1, 0, 0", "1, 0, 1", "1, 1, 0", "1, 1, 1"})
  void onlyAFinalFieldSurvivesRacyPublication() throws Exception {
    together(
        () -> box = new Box(),
        () -> {
          Box seen = box;
          if (seen == null) {
            Outcomes.record("-");
          } else {
            Outcomes.record(seen.fixed, seen.plain, seen.ordered);
          }
        });
  }

  @ModelCheck(allowRaces = true, outcomes = "7, 7")
  void aRaceOnACachedHashIsBenign() throws Exception {
    IntSupplier hash =
        () -> {
          int seen = x;
          if (seen == 0) {
            seen = 7;
            x = seen;
          }
          return seen;
        };
    record(() -> r1 = hash.getAsInt(), () -> r2 = hash.getAsInt());
  }

  @ModelCheck(allowRaces = true, outcomes = "0, 0")
  void nothingComesOutOfThinAir() throws Exception {
    record(
        () -> {
          r1 = x;
          if (r1 == 1) {
            y = 1;
          }
        },
        () -> {
          r2 = y;
          if (r2 == 1) {
            x = 1;
          }
        });
  }

  @Test
  void loadBufferingIsCountedApart() {
    Result result = Checker.create().allowRaces().check(MemoryModelTest.class, "bufferLoads");
    assertThat(result.outcomes()).containsOnlyKeys("0, 0", "0, 1", "1, 0");
    assertThat(result.cyclicOutcomes()).containsOnlyKeys("1, 1");
    assertThat(result.notes()).isEmpty();
  }

  void bufferLoads() throws Exception {
    record(
        () -> {
          r1 = x;
          y = 1;
        },
        () -> {
          r2 = y;
          x = 1;
        });
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"0, 0", "0, 1", "1, 0", "1, 1"})
  void aWritersMonitorAloneOrdersNothing() throws Exception {
    together(
        () -> {
          synchronized (this) {
            x = 1;
          }
          synchronized (this) {
            y = 1;
          }
        },
        () -> Outcomes.record(y, x));
  }

  @ModelCheck(outcomes = {"true", "false"})
  void acquiringReadersMayDisagreeOnAnOrder() throws Exception {
    readIndependently(() -> {});
  }

  @ModelCheck(outcomes = "false")
  void notAcrossFullFences() throws Exception {
    readIndependently(VarHandle::fullFence);
  }

  @ModelCheck(outcomes = "false")
  void norOnOneVariable() throws Exception {
    together(
        () -> X.setOpaque(this, 1),
        () -> X.setOpaque(this, 2),
        () -> {
          r1 = opaque(X);
          r2 = opaque(X);
        },
        () -> {
          r3 = opaque(X);
          r4 = opaque(X);
        });
    Outcomes.record(r1 == 1 && r2 == 2 && r3 == 2 && r4 == 1);
  }

  @ModelCheck(outcomes = {"2", "3", "4", "5", "6"})
  void lostUpdatesCanUndoOthers() throws Exception {
    Tasks.Task add =
        () -> {
          for (int i = 0; i < 3; i++) {
            guard++;
          }
        };
    together(add, add);
    Outcomes.record(guard);
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"0, 0", "0, 1", "1, 0", "1, 1"})
  void aVolatileReferenceDoesNotCoverLaterWrites() throws Exception {
    together(
        () -> {
          int[] seen = array;
          seen[0] = 1;
          array[1] = 1;
        },
        () -> Outcomes.record(array[1], array[0]));
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"-1", "1", "2"})
  void publishingBeforeTheLastWrite() throws Exception {
    together(
        () -> {
          var made = new Box();
          volatileBox = made;
          made.plain = 2;
        },
        () -> {
          Box seen = volatileBox;
          Outcomes.record(seen == null ? -1 : seen.plain);
        });
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"-1", "0", "1"})
  void aReadersMonitorAloneOrdersNothing() throws Exception {
    together(
        () -> box = new Box(),
        () -> {
          Box seen = box;
          Outcomes.record(seen == null ? -1 : seen.locked());
        });
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"0, 0", "0, 1", "1, 0", "1, 1"})
  void aVolatileWriteNeedsAnAcquiringRead() throws Exception {
    together(
        () -> {
          x = 1;
          Y.setVolatile(this, 1);
        },
        () -> Outcomes.record(y, x));
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"0, 0", "0, 1", "1, 0", "1, 1"})
  void releasingTooEarly() throws Exception {
    together(
        () -> {
          guard = 1;
          x = 1;
        },
        () -> Outcomes.record(guard, x));
  }

  @ModelCheck(expect = DATA_RACE)
  void releasingAListTooEarly() throws Exception {
    var published = new AtomicReference<List<Integer>>(List.of());
    together(
        () -> {
          published.set(new ArrayList<>());
          published.get().add(1);
        },
        () -> published.get().isEmpty());
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"0, 0", "0, 1", "1, 0", "1, 1"})
  void acquiringTooLate() throws Exception {
    together(
        () -> {
          x = 1;
          guard = 1;
        },
        () -> Outcomes.record(x, guard));
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"0, 0", "0, 1", "1, 0", "1, 1"})
  void aLaterWriteMayMoveAboveARelease() throws Exception {
    together(
        () -> {
          guard = 1;
          x = 1;
        },
        () -> Outcomes.record(x, guard));
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"0, 0", "0, 1", "1, 0", "1, 1"})
  void aMonitorIsNoFence() throws Exception {
    record(
        () -> {
          x = 1;
          synchronized (new Object()) {
            y = 1;
          }
        },
        () -> {
          r1 = y;
          synchronized (new Object()) {
            r2 = x;
          }
        });
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"0, 0", "0, 1", "1, 0", "1, 1"})
  void aVolatileIsNoFence() throws Exception {
    record(
        () -> {
          x = 1;
          guard = 1;
          y = 1;
        },
        () -> {
          r1 = y;
          r3 = other;
          r2 = x;
        });
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"0, 0", "0, 1", "1, 1"})
  void aFenceIs() throws Exception {
    record(
        () -> {
          x = 1;
          VarHandle.storeStoreFence();
          y = 1;
        },
        () -> {
          r1 = y;
          VarHandle.loadLoadFence();
          r2 = x;
        });
  }

  private void readIndependently(Runnable between) throws InterruptedException {
    together(
        () -> X.setRelease(this, 1),
        () -> Y.setRelease(this, 1),
        () -> {
          r1 = acquire(X);
          between.run();
          r2 = acquire(Y);
        },
        () -> {
          r3 = acquire(Y);
          between.run();
          r4 = acquire(X);
        });
    Outcomes.record(r1 > r2 && r3 > r4);
  }

  private void record(Tasks.Task first, Tasks.Task second) throws InterruptedException {
    together(first, second);
    Outcomes.record(r1, r2);
  }

  private int opaque(VarHandle handle) {
    return (int) handle.getOpaque(this);
  }

  private int acquire(VarHandle handle) {
    return (int) handle.getAcquire(this);
  }

  private static VarHandle handle(String name) {
    try {
      return MethodHandles.lookup().findVarHandle(MemoryModelTest.class, name, int.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }
}
