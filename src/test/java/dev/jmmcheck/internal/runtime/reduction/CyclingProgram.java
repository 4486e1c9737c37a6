package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A scenario whose loops back off, take back their writes or undo each other's. The first argument
 * is how often a try may fail, or 0 for any number of times. Each other is a thread, in steps of
 * two letters: the kind and the location. A thread that reaches the bound records {@link #CUT}.
 */
public final class CyclingProgram {
  static final String CUT = "cut";

  private static final String LOOPS = "IIGFFCCSUBBXTM";
  private static final String OTHERS = "RRRKKKWWOPPDN";

  private final AtomicInteger[] cells = {new AtomicInteger(), new AtomicInteger()};
  private final AtomicInteger trying = new AtomicInteger();
  private final Semaphore semaphore = new Semaphore(1);
  private final ReentrantLock lock = new ReentrantLock();
  private final int bound;
  private final boolean usesSemaphore;
  private final boolean usesLock;
  private volatile boolean open;
  private boolean openUnderSemaphore;
  private boolean openUnderLock;
  private int data;
  private int plain;

  private static final class Cut extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private CyclingProgram(int bound, String steps) {
    this.bound = bound;
    usesSemaphore = steps.contains("S");
    usesLock = steps.contains("U");
  }

  /** The last thread has no loop, and opens what the others wait for. */
  static List<String> generate(long seed) {
    var random = new Random(new Random(seed).nextLong());
    List<String> threads = new ArrayList<>();
    int looping = 1 + random.nextInt(2);
    for (int i = 0; i < looping; i++) {
      threads.add(
          steps(looping == 1 ? LOOPS : LOOPS.replace("T", ""), 1, random)
              + steps(OTHERS, random.nextInt(2), random));
    }
    threads.add(
        steps(OTHERS, random.nextInt(looping == 1 ? 5 : 2), random)
            + "Ex"
            + steps(OTHERS, random.nextInt(looping == 1 ? 3 : 2), random));
    return threads;
  }

  private static String steps(String kinds, int count, Random random) {
    var steps = new StringBuilder();
    for (int i = 0; i < count; i++) {
      steps.append(kinds.charAt(random.nextInt(kinds.length())));
      steps.append("xxy".charAt(random.nextInt(3)));
    }
    return steps.toString();
  }

  public static void main(String[] arguments) {
    var program = new CyclingProgram(Integer.parseInt(arguments[0]), String.join("", arguments));
    long[] seen = new long[arguments.length - 1];
    Runnable[] threads = new Runnable[seen.length];
    for (int i = 0; i < threads.length; i++) {
      int me = i;
      char[] steps = arguments[i + 1].toCharArray();
      threads[i] = () -> seen[me] = program.run(steps, me + 1);
    }
    Threads.run(threads);
    var outcome = new StringBuilder();
    for (long values : seen) {
      outcome.append(values < 0 ? CUT : String.valueOf(values)).append(' ');
    }
    Outcomes.record(outcome.toString(), program.cells[0].get(), program.cells[1].get());
  }

  private void open() {
    open = true;
    if (usesSemaphore) {
      semaphore.acquireUninterruptibly();
      openUnderSemaphore = true;
      semaphore.release();
    }
    if (usesLock) {
      lock.lock();
      try {
        openUnderLock = true;
      } finally {
        lock.unlock();
      }
    }
  }

  private long run(char[] steps, int me) {
    long seen = 1;
    try {
      for (int i = 0; i < steps.length; i += 2) {
        int cell = steps[i + 1] - 'x';
        seen = 10 * seen + step(steps[i], cells[cell], cells[1 - cell], me) + 2;
      }
    } catch (Cut e) {
      return -1;
    }
    return seen;
  }

  private int step(char kind, AtomicInteger cell, AtomicInteger other, int me) {
    switch (kind) {
      case 'R' -> {
        return cell.get();
      }
      case 'O' -> {
        return me == 3 ? cell.getOpaque() : cell.get();
      }
      case 'K' -> {
        return trying.get();
      }
      case 'N' -> {
        return addToPlain(0);
      }
      case 'E' -> open();
      case 'W' -> cell.set(me - 1);
      case 'P' -> {
        if (cell.get() + trying.get() == 1) {
          data = me;
        }
      }
      case 'D' -> {
        return cell.get() == 0 ? data : 0;
      }
      case 'B' -> backOff(cell);
      case 'U' -> unlockThenLock();
      case 'X' -> {
        return me
            + switch (me) {
              case 0 -> 0;
              default -> {
                for (int tries = 0; !open; ) {
                  tries = count(tries);
                }
                yield cell.get();
              }
            };
      }
      default -> {
        for (int tries = 0; !attempt(kind, cell, other, me); ) {
          tries = count(tries);
        }
      }
    }
    return 0;
  }

  private boolean attempt(char kind, AtomicInteger cell, AtomicInteger other, int me) {
    switch (kind) {
      case 'I', 'G' -> {
        if (trying.incrementAndGet() > 2 || open) {
          return true;
        }
        trying.decrementAndGet();
        return kind == 'G' && data < 0;
      }
      case 'F' -> {
        cell.set(1);
        if (other.get() == 1 || open) {
          return true;
        }
        cell.set(0);
      }
      case 'C' -> {
        cell.set(me);
        return cell.get() == me;
      }
      case 'M' -> {
        if (addToPlain(1) > 2 || open) {
          return true;
        }
        addToPlain(-1);
      }
      case 'T' -> {
        cell.set(cell.get() == 0 ? 1 : 0);
        return open;
      }
      default -> {
        semaphore.acquireUninterruptibly();
        boolean seen = openUnderSemaphore;
        semaphore.release();
        return seen;
      }
    }
    return false;
  }

  private void backOff(AtomicInteger cell) {
    int tries = 0;
    for (long delay = 1; cell.get() != 2 && !open; delay += 2) {
      if (delay < 5) {
        Thread.onSpinWait();
      } else {
        LockSupport.parkNanos(delay + ThreadLocalRandom.current().nextInt(1_000));
      }
      tries = count(tries);
    }
  }

  @SuppressWarnings("LockNotBeforeTry")
  private void unlockThenLock() {
    lock.lock();
    for (int tries = 0; !openUnderLock; ) {
      lock.unlock();
      tries = count(tries);
      lock.lock();
    }
    lock.unlock();
  }

  private synchronized int addToPlain(int change) {
    if (change != 0) {
      plain += change;
    }
    return plain;
  }

  private int count(int tries) {
    if (bound > 0 && tries == bound) {
      throw new Cut();
    }
    return bound > 0 ? tries + 1 : 0;
  }
}
