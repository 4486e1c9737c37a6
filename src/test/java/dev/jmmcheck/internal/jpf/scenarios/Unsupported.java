package dev.jmmcheck.internal.jpf.scenarios;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import java.util.ArrayList;
import java.util.Arrays;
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
      Outcomes.record(Stream.of("a", "b").collect(Collectors.joining("+")));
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
