package dev.jmmcheck.internal.demo;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for Threads and Outcomes when a lesson runs on real threads. A new thread takes far
 * longer to start than a lesson takes to run, so these threads stay, and spin until the next trial.
 */
public final class SpinningThreads {
  private static final int SPINS_BEFORE_YIELDING = 200;
  private static final int LONGEST_DELAY = 24;
  private static final List<Worker> WORKERS = new CopyOnWriteArrayList<>();
  private static final StringBuilder OUTCOME = new StringBuilder();

  private SpinningThreads() {}

  /** The first worker is the caller itself, so two threads need only two processors. */
  public static void run(Runnable... tasks) {
    while (WORKERS.size() < tasks.length) {
      WORKERS.add(new Worker(WORKERS.isEmpty()));
    }
    // Who gets which task changes, or the caller's would always have a head start.
    int shift = ThreadLocalRandom.current().nextInt(tasks.length);
    for (int i = tasks.length - 1; i >= 0; i--) {
      WORKERS.get(i).task = tasks[(i + shift) % tasks.length];
    }
    WORKERS.get(0).work();
    for (Worker worker : WORKERS) {
      for (int spins = 0; worker.task != null; spins++) {
        pause(spins);
      }
    }
  }

  /** A lesson records from one thread of each trial, so this needs no lock. */
  public static void record(Object... values) {
    for (Object value : values) {
      OUTCOME.append(OUTCOME.isEmpty() ? "" : ", ").append(value);
    }
  }

  static String takeOutcome() {
    String outcome = OUTCOME.toString();
    OUTCOME.setLength(0);
    return outcome;
  }

  static List<Thread> unfinished() {
    List<Thread> threads = new ArrayList<>();
    WORKERS.stream()
        .filter(worker -> worker.task != null)
        .forEach(worker -> threads.add(worker.thread));
    return threads;
  }

  static void crash(Thread thread, Throwable thrown) {
    System.err.println(thread.getName() + ": " + thrown + ", caused by " + thrown.getCause());
    Runtime.getRuntime().halt(1);
  }

  @SuppressWarnings("ThreadPriorityCheck") // There may be more threads than processors.
  private static void pause(int spins) {
    if (spins >= 0 && spins < SPINS_BEFORE_YIELDING) {
      Thread.onSpinWait();
    } else {
      Thread.yield();
    }
  }

  private static final class Worker {
    final Thread thread;
    volatile @Nullable Runnable task;

    Worker(boolean isCaller) {
      thread = isCaller ? Thread.currentThread() : new Thread(this::serve);
      if (!isCaller) {
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler(SpinningThreads::crash);
        thread.start();
      }
    }

    private void serve() {
      for (int spins = 0; ; spins = work() ? 0 : spins + 1) {
        pause(spins);
      }
    }

    /** Starts after a random delay, so that the tasks meet at every offset. */
    boolean work() {
      Runnable due = task;
      if (due == null) {
        return false;
      }
      for (int i = ThreadLocalRandom.current().nextInt(LONGEST_DELAY); i > 0; i--) {
        Thread.onSpinWait();
      }
      due.run();
      task = null;
      return true;
    }
  }
}
