package dev.jmmcheck.internal.jpf.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Fence;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.LongCell;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Scenarios without a fault. Each method is one, and both engines must count it alike. */
public final class Sound {
  private static int plainStatic;
  private static volatile long volatileStatic;

  private Sound() {}

  static final class Fields {
    volatile int x;
    volatile double y;
    volatile Object reference;
    int plain;
  }

  static final class Frozen {
    final int[] numbers = {1, 2};
    final Fields fields = new Fields();

    Frozen() {
      fields.plain = 3;
    }
  }

  static final class Lazy {
    static final IntCell COUNTER = new IntCell(5);
    static final List<String> NAMES = new ArrayList<>(List.of("a", "b"));
  }

  enum Colour {
    RED,
    GREEN
  }

  static void storeBuffering() {
    var x = new IntCell();
    var y = new LongCell();
    long[] seen = new long[2];
    Threads.run(
        () -> {
          x.setOpaque(1);
          seen[0] = y.getOpaque();
        },
        () -> {
          y.setOpaque(1L << 40);
          seen[1] = x.getOpaque();
        });
    Outcomes.record(seen[0], seen[1]);
  }

  static void storeBufferingWithFences() {
    var x = new IntCell();
    var y = new IntCell();
    int[] seen = new int[2];
    Threads.run(
        () -> {
          x.setOpaque(1);
          Fence.full();
          seen[0] = y.getOpaque();
        },
        () -> {
          y.setOpaque(1);
          Fence.full();
          seen[1] = x.getOpaque();
        });
    Outcomes.record(seen[0], seen[1]);
  }

  /** The heap and the stacks are the same whichever write is last; only the graph differs. */
  static void twoWriters() {
    var x = new IntCell();
    int[] seen = new int[2];
    Threads.run(
        () -> x.setOpaque(1),
        () -> x.setOpaque(2),
        () -> {
          seen[0] = x.getOpaque();
          seen[1] = x.getOpaque();
        });
    Outcomes.record(seen[0], seen[1], x.getPlain());
  }

  static void volatileFields() {
    var shared = new Fields();
    Object[] seen = new Object[2];
    Threads.run(
        () -> {
          shared.x = 1;
          shared.reference = "a";
          seen[0] = shared.y;
        },
        () -> {
          shared.y = 0.5;
          shared.reference = "b";
          seen[1] = shared.x + " " + shared.reference;
        });
    Outcomes.record(seen[0], seen[1], shared.reference);
  }

  static void statics() {
    Threads.run(
        () -> {
          plainStatic++;
          volatileStatic = -1;
        },
        () -> Outcomes.record(volatileStatic == -1 ? plainStatic : 0));
  }

  static void everyUpdate() {
    var number = new LongCell(6);
    Threads.run(
        () -> number.getAndBitwiseXorRelease(number.getAndAdd(-10)),
        () -> number.getAndBitwiseOrAcquire(number.getAndSet(9)),
        () -> number.getAndBitwiseAnd(number.compareAndExchange(6, 3)));
    Outcomes.record(number.getPlain());
  }

  static void weakCompareAndSet() {
    var cell = new IntCell();
    int[] failures = new int[1];
    Threads.run(
        () -> {
          while (!cell.weakCompareAndSet(0, 1)) {
            failures[0]++;
          }
        });
    Outcomes.record(failures[0]);
  }

  static void retryLoop() {
    var counter = new IntCell();
    Runnable increment =
        () -> {
          int old;
          do {
            old = counter.getOpaque();
          } while (!counter.weakCompareAndSetPlain(old, old + 1));
        };
    Threads.run(increment, increment, increment);
    Outcomes.record(counter.getPlain());
  }

  static void handWrittenWait() {
    var ready = new IntCell();
    var shared = new Fields();
    Threads.run(
        () -> {
          while (ready.getAcquire() == 0) {
            Thread.onSpinWait();
          }
          Outcomes.record(shared.plain);
        },
        () -> {
          shared.plain = 7;
          ready.setRelease(1);
        });
  }

  static void testAndSetLock() {
    var lock = new IntCell();
    var shared = new Fields();
    Runnable increment =
        () -> {
          Spin.until(() -> lock.getAndSetAcquire(1) == 0);
          shared.plain++;
          lock.setRelease(0);
        };
    Threads.run(increment, increment, increment);
    assertEquals(3, shared.plain);
  }

  static void nestedAndRepeatedRuns() {
    var counter = new IntCell();
    Runnable add = () -> counter.getAndAdd(1);
    Runnable pair = () -> Threads.run(add, add);
    Threads.run(pair, pair);
    Threads.run(add, add);
    Outcomes.record(counter.getPlain());
  }

  static void finalFieldsAfterOpaquePublication() {
    var box = new RefCell<Frozen>();
    Threads.run(
        () -> box.setOpaque(new Frozen()),
        () -> {
          Frozen seen = box.getOpaque();
          Outcomes.record(seen == null ? 0 : seen.numbers[1] + seen.fields.plain);
        });
  }

  static void collectionHandedOver() {
    var box = new RefCell<List<String>>();
    List<String> names = new ArrayList<>();
    Threads.run(
        () -> {
          names.add("a");
          box.setRelease(names);
        },
        () -> {
          if (box.getAcquire() != null) {
            names.add("b");
          }
        });
    Outcomes.record(names);
  }

  static void arrayFilledByTheJdk() {
    int[] numbers = new int[2];
    Threads.run(
        () -> {
          numbers[0] = 1;
          Arrays.fill(numbers, 2);
          System.arraycopy(new int[] {3}, 0, numbers, 1, 1);
          numbers[0]++;
        });
    Outcomes.record(numbers[0], numbers.clone()[1]);
  }

  static void classInitialisedByEitherThread() {
    Runnable use =
        () -> {
          switch (Colour.values()[Lazy.COUNTER.getAndAdd(1) - 5]) {
            case RED -> assertEquals("a", Lazy.NAMES.get(0));
            case GREEN -> assertEquals("b", Lazy.NAMES.get(1));
          }
        };
    Threads.run(use, use);
    Outcomes.record(Lazy.COUNTER.getPlain());
  }

  static void exceptionsOfInstructions() {
    Threads.run(
        () -> {
          Object[] strings = new String[1];
          Fields nothing = null;
          assertThrows(ArrayStoreException.class, () -> strings[0] = 1);
          assertThrows(ArrayIndexOutOfBoundsException.class, () -> strings[1] = "a");
          assertThrows(NullPointerException.class, () -> nothing.x++);
          Outcomes.record(strings[0]);
        });
  }

  static void severalRecords() {
    var cell = new IntCell();
    Outcomes.record("first");
    Threads.run(
        () -> Outcomes.record(cell.getAndAdd(1), new int[] {1, 2}),
        () -> Outcomes.record(cell.getAndAdd(1)));
    Outcomes.record("last");
  }

  static void tryThatChangesSomething() {
    var ready = new IntCell();
    int[] tries = new int[1];
    Threads.run(
        () -> Spin.until(() -> ready.getOpaque() == 1 || ++tries[0] == 3),
        () -> ready.setOpaque(1));
    Outcomes.record(tries[0]);
  }

  static void loopOverAnIterator() {
    var sum = new IntCell();
    Runnable add =
        () -> {
          for (int number : List.of(0, 0, 1)) {
            sum.getAndAdd(number);
          }
        };
    Threads.run(add, add);
    Outcomes.record(sum.getPlain());
  }

  static void weakCompareAndSetWithNoThread() {
    Outcomes.record(new IntCell().weakCompareAndSet(0, 1));
  }

  static void failureOfATaskIsRethrown() {
    var cell = new IntCell();
    try {
      Threads.run(
          () -> cell.setOpaque(1),
          () -> {
            if (cell.getOpaque() == 1) {
              throw new IllegalStateException("seen");
            }
          });
      Outcomes.record("quiet");
    } catch (IllegalStateException e) {
      Outcomes.record(e.getMessage());
    }
  }

  static void copies() {
    var counter = new IntCell();
    Threads.copies(3, () -> Outcomes.record(counter.getAndAdd(1)));
    Outcomes.record(-1);
  }
}
