package dev.jmmcheck.internal.runtime.memo;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Fence;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntSupplier;

/**
 * Runs threads that are given as text, each step a letter and a digit. They pass values through
 * atomics, plain variables, final fields and lambdas, and now and then do what cannot be predicted.
 * The first argument says how they are started, and what the main thread does at the end.
 */
public final class MixedProgram {
  private static final String STEPS = "rrrrRRRwwwwWWWaaafssggGGppPqqqnnoo!cmuuhiIIIIUUUDDll";
  private static final int THREADS = 4;
  private static final AtomicInteger STATIC = new AtomicInteger();

  private final IntCell[] cells = {new IntCell(), new IntCell()};
  private final IntCell[] sent = {new IntCell(), new IntCell(), new IntCell(), new IntCell()};
  private final int[] messages = new int[THREADS];
  private final IntSupplier[] lambdas = new IntSupplier[THREADS];
  private final int[] results = new int[THREADS];
  private final AtomicReference<Box> box = new AtomicReference<>();
  private volatile Level level = Level.LOW;
  private volatile String word = "low";
  private final AtomicReference<Node> top = new AtomicReference<>();
  private final IntCell lock = new IntCell();
  private int counted;
  private int locked;

  private enum Level {
    LOW,
    HIGH
  }

  private static final class Box {
    final int fixed;
    int plain;
    volatile int uses;

    Box(IntCell source, int value) {
      plain = value;
      fixed = value + source.getOpaque();
    }
  }

  private static final class Node {
    int value;
    Node next;
  }

  static List<String> generate(long seed) {
    var random = new Random(seed);
    List<String> arguments = new ArrayList<>();
    arguments.add("" + "gt".charAt(random.nextInt(2)) + "-ocaa".charAt(random.nextInt(5)));
    for (int thread = 0; thread < THREADS; thread++) {
      var steps = new StringBuilder();
      for (int left = 2 + random.nextInt(2); left > 0; left--) {
        steps.append(STEPS.charAt(random.nextInt(STEPS.length()))).append(random.nextInt(THREADS));
      }
      arguments.add(steps.toString());
    }
    return arguments;
  }

  public static void main(String[] arguments) throws InterruptedException {
    var program = new MixedProgram();
    Runnable[] tasks = new Runnable[arguments.length - 1];
    for (int i = 0; i < tasks.length; i++) {
      int id = i;
      String steps = arguments[i + 1];
      tasks[i] = () -> program.run(id, steps);
    }
    if (arguments[0].charAt(0) == 'g') {
      Threads.run(tasks);
    } else {
      List<Thread> threads = new ArrayList<>();
      for (Runnable task : tasks) {
        var thread = new Thread(task);
        threads.add(thread);
        thread.start();
      }
      for (Thread thread : threads) {
        thread.join();
      }
    }
    program.finish(arguments[0].charAt(1));
  }

  private void finish(char how) {
    if (how == 'o') {
      Outcomes.record(results[0] + results[1], cells[0].getOpaque(), level);
    } else if (how == 'c') {
      int[] copy = results.clone();
      Box last = box.get();
      cells[1].getAndAdd(copy[2]);
      Outcomes.record(copy[3] + "/" + cells[1].getPlain(), last == null ? -1 : last.fixed, locked);
    } else if (how == 'a' && results[0] + results[1] + results[2] + results[3] == 5) {
      throw new AssertionError("the sum is 5");
    }
  }

  private void run(int id, String steps) {
    int seen = 0;
    for (int i = 0; i < steps.length(); i += 2) {
      seen = (seen + step(id, steps.charAt(i), steps.charAt(i + 1) - '0', seen)) % 3;
    }
    results[id] = seen;
  }

  /** Returns what the step has found. */
  private int step(int id, char step, int number, int seen) {
    IntCell cell = cells[number % 2];
    return switch (step) {
      case 'r' -> number < 2 ? cell.getOpaque() : cell.getAcquire();
      case 'R' -> cell.getVolatile();
      case 'a' -> number == 0 ? STATIC.getAndIncrement() : cell.getAndAdd(1);
      case 'g' -> sent[number].getAcquire() == 0 ? 0 : receive(number);
      // This races, but not after every value.
      case 'G' -> sent[number].getOpaque() == 0 || seen == 2 ? 0 : receive(number);
      case 'q' -> open(box.getAcquire(), number);
      case 'n' -> number < 2 ? level.ordinal() : word.length();
      case 'i' -> STATIC.updateAndGet(old -> old + 1);
      case 'I' -> increment(cell);
      case 'U' -> push(seen + number);
      case 'D' -> pop();
      case 'l' -> countUnderLock();
      case 'c' -> seen == 1 && cell.compareAndSet(1, 2) ? 1 : 0;
      default -> {
        act(id, step, number, seen);
        yield 0;
      }
    };
  }

  private void act(int id, char step, int number, int seen) {
    IntCell cell = cells[number % 2];
    if (step == 'w') {
      cell.setRelease(seen + 1);
    } else if (step == 'W') {
      cell.setVolatile(seen + 1);
    } else if (step == 'f') {
      Fence.full();
    } else if (step == 's' && lambdas[id] == null) {
      messages[id] = seen;
      lambdas[id] = () -> seen + number;
      sent[id].setRelease(1);
    } else if (step == 'p') {
      box.setRelease(new Box(cell, seen));
    } else if (step == 'P') {
      box.setOpaque(new Box(cell, seen));
    } else if (step == 'h') {
      level = Level.HIGH;
      word = seen == 0 ? "high" : "high" + seen;
    } else if (step == 'o') {
      Outcomes.record(seen);
    } else if (step == 'm' && seen == 1) {
      synchronized (this) {
        locked++;
      }
    } else if (step == 'u' && seen == 2) {
      while (cell.getAcquire() == 0) {
        Thread.onSpinWait();
      }
    } else if (step == '!' && seen == 2 && cell.getOpaque() == 3) {
      throw new AssertionError("it has seen 2 and 3");
    }
  }

  private static int increment(IntCell cell) {
    int old;
    do {
      old = cell.getAcquire();
    } while (!cell.compareAndSet(old, (old + 1) % 3));
    return old;
  }

  private int push(int value) {
    var node = new Node();
    node.value = value;
    Node old;
    do {
      old = top.getAcquire();
      node.next = old;
    } while (!top.compareAndSet(old, node));
    return 0;
  }

  private int pop() {
    Node old;
    do {
      old = top.getAcquire();
    } while (old != null && !top.compareAndSet(old, old.next));
    return old == null ? 0 : old.value;
  }

  private int countUnderLock() {
    while (lock.getOpaque() != 0 || !lock.compareAndSet(0, 1)) {
      Thread.onSpinWait();
    }
    int old = counted++;
    lock.setRelease(0);
    return old;
  }

  private int receive(int sender) {
    return messages[sender] + lambdas[sender].getAsInt();
  }

  private static int open(Box found, int number) {
    if (found == null) {
      return 0;
    }
    return number < 2 ? found.fixed : number == 2 ? found.plain : found.uses++;
  }
}
