package dev.jmmcheck.internal.jpf.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Scenarios that the JPF engine must refuse, or cannot finish. */
public final class Unsupported {
  private static int shared;

  private Unsupported() {}

  static final class Registers {
    static {
      shared++;
    }

    static void touch() {}
  }

  static final class Copies {
    static final int COPY = shared;
  }

  static final class Escapes {
    final int number;

    Escapes(RefCell<Escapes> box) {
      box.setRelease(this);
      number = Integer.parseInt("1");
    }
  }

  static void finalFieldOfAnUnfinishedObject() {
    var box = new RefCell<Escapes>();
    Threads.run(
        () -> new Escapes(box),
        () -> {
          Escapes seen = box.getAcquire();
          Outcomes.record(seen == null ? -1 : seen.number);
        });
  }

  static void thread() {
    new Thread(() -> {}).start();
  }

  static void monitor() {
    synchronized (Unsupported.class) {
      shared++;
    }
  }

  static synchronized void synchronizedMethod() {
    while (shared < 2) {
      shared++;
    }
  }

  static void concurrentQueue() {
    new ConcurrentLinkedQueue<Integer>().add(1);
  }

  static void atomic() {
    Supplier<AtomicInteger> make = AtomicInteger::new;
    make.get();
  }

  static void varHandle() {
    java.lang.invoke.VarHandle.fullFence();
  }

  static void clock() {
    Outcomes.record(System.nanoTime());
  }

  static void exit() {
    System.exit(0);
  }

  static void caughtRefusal() {
    try {
      Thread.sleep(1);
    } catch (Throwable e) {
      Outcomes.record("caught");
    }
  }

  static void gapInJpfsJdk() {
    try {
      Outcomes.record(" a".strip());
    } catch (Throwable e) {
      Outcomes.record("caught");
    }
  }

  static void textBeyondAscii() {
    Outcomes.record("\u03b1".length());
  }

  static void sharedList() {
    List<Integer> numbers = new ArrayList<>();
    Threads.run(() -> numbers.add(1), () -> Outcomes.record(numbers.size()));
  }

  static void sharedBuilder() {
    var text = new StringBuffer();
    Threads.run(() -> text.append('a'), () -> text.append('b'));
  }

  static void sharedRandom() {
    var random = new java.util.Random(1);
    Threads.run(random::nextInt, random::nextInt);
  }

  static void arrayCopiedWhileWritten() {
    int[] numbers = new int[1];
    Threads.run(() -> Outcomes.record(numbers.clone()[0]), () -> numbers[0] = 1);
  }

  static void arrayFilledWhileRead() {
    byte[] numbers = new byte[1];
    Threads.run(() -> Outcomes.record(numbers[0]), () -> Arrays.fill(numbers, (byte) 1));
  }

  static void initialiserWrites() {
    Threads.run(Registers::touch, () -> {});
  }

  static void initialiserReads() {
    Threads.run(() -> Outcomes.record(Copies.COPY), () -> shared = 1);
  }

  static void countsForEver() {
    var cell = new IntCell();
    Threads.run(
        () -> {
          while (true) {
            cell.getAndAdd(1);
          }
        });
  }

  static void computesForEver() {
    for (long i = 1; i != 0; i++) {
      Thread.onSpinWait();
    }
  }

  static void recursesForEver() {
    recursesForEver();
  }

  static void clonePublishedOpaquely() {
    var box = new RefCell<int[]>();
    int[] original = {1};
    Threads.run(
        () -> box.setOpaque(original.clone()),
        () -> {
          int[] copy = box.getOpaque();
          Outcomes.record(copy == null ? -1 : copy[0]);
        });
  }

  static void concurrentMapFromACollector() {
    var map = Stream.of(1).collect(Collectors.toConcurrentMap(key -> key, key -> key));
    Threads.run(() -> map.put(1, 2), () -> Outcomes.record(map.get(1)));
  }

  static final class Hen {
    static final int AGE = Egg.AGE + 1;
  }

  static final class Egg {
    static final int AGE = Hen.AGE + 1;
  }

  static void initialisersInACycle() {
    Threads.run(() -> Outcomes.record(Hen.AGE), () -> Outcomes.record(Egg.AGE));
  }

  static void computedGreekText() {
    char alpha = 0x3b1;
    Outcomes.record(("a" + alpha).equals("a" + (char) (alpha + 1)));
  }

  static void computedLatinText() {
    char acute = 0xe9;
    Outcomes.record(("a" + acute).equals("a" + (char) (acute + 1)));
  }

  static void textOfHalfASurrogatePair() {
    Outcomes.record(new String(new char[] {0xd800}).equals("?"));
  }

  static void stringOfRacyBytes() {
    byte[] bytes = {65, 66};
    var flag = new IntCell();
    Threads.run(
        () -> {
          bytes[0] = 67;
          flag.setOpaque(1);
        },
        () -> Outcomes.record(flag.getOpaque() == 1 ? new String(bytes) : ""));
  }

  static void stringOfRacyChars() {
    char[] letters = {'a'};
    Threads.run(() -> letters[0] = 'b', () -> Outcomes.record(String.valueOf(letters)));
  }

  static void charsCopiedWhileRead() {
    char[] letters = {'a'};
    Threads.run(() -> "b".getChars(0, 1, letters, 0), () -> Outcomes.record(letters[0]));
  }

  static void bytesPublishedOpaquely() {
    var box = new RefCell<byte[]>();
    Threads.run(
        () -> box.setOpaque("a".getBytes()),
        () -> {
          byte[] bytes = box.getOpaque();
          Outcomes.record(bytes == null ? -1 : bytes[0]);
        });
  }

  static void formatOfRacyArguments() {
    Object[] values = {1};
    Threads.run(() -> values[0] = 2, () -> Outcomes.record(String.format("%d", values)));
  }

  static void gaussian() {
    Outcomes.record(new java.util.Random(1).nextGaussian());
  }

  static void unseededShuffle() {
    Collections.shuffle(new ArrayList<>(List.of(1, 2)));
  }

  static void subclassOfRandom() {
    var loaded =
        new java.util.Random(1) {
          @Override
          protected int next(int bits) {
            return 0;
          }
        };
    Outcomes.record(loaded.nextInt());
  }

  static void subclassOfThread() {
    Outcomes.record(new Thread() {}.isAlive());
  }

  static void synchronizedWrapper() {
    Collections.synchronizedList(new ArrayList<Integer>()).add(1);
  }

  static void parallelStream() {
    Outcomes.record(List.of(1, 2).parallelStream().reduce(0, Integer::sum));
  }

  static void propertyThroughABox() {
    Outcomes.record(Integer.getInteger("size"));
  }

  static void environment() {
    Outcomes.record(System.getenv("HOME"));
  }

  static void internalMethod() {
    Outcomes.record(Runnable.class.isInterface());
  }

  static void defaultToString() {
    Outcomes.record(new Object());
  }

  static void formatOfAnObject() {
    Outcomes.record(String.format("%s", List.of(1)));
  }

  static void simpleNameOfAnArray() {
    Outcomes.record(int[].class.getSimpleName());
  }

  static void messageOfTheVirtualMachine() {
    try {
      Outcomes.record(1 / shared);
    } catch (ArithmeticException e) {
      Outcomes.record(e.getMessage());
    }
  }

  static void computedMessage() {
    Outcomes.record(
        new IllegalStateException() {
          @Override
          public String getMessage() {
            return "computed";
          }
        }.toString());
  }

  static void copyOutOfBounds() {
    try {
      System.arraycopy(new int[1], 0, new int[1], 0, 2);
    } catch (IndexOutOfBoundsException e) {
      Outcomes.record(e instanceof ArrayIndexOutOfBoundsException);
    }
  }

  static void storeOfACovariantArray() {
    Object[][] rows = new Object[1][];
    try {
      rows[0] = new String[0];
    } catch (ArrayStoreException e) {
      Outcomes.record("a JVM stores it");
    }
  }

  static void unlistedCodeInATestLibrary() {
    assertThat(new Object()).doesNotHaveToString("a");
  }

  static void listReadByAFailedTry() {
    var ready = new IntCell();
    var done = new IntCell();
    List<Integer> numbers = new ArrayList<>();
    Threads.run(
        () -> ready.setRelease(1),
        () -> {
          Spin.until(() -> ready.getAcquire() == 1 || !numbers.isEmpty());
          done.setOpaque(1);
        },
        () -> {
          if (done.getOpaque() == 1) {
            numbers.add(1);
          }
        });
  }
}
