package dev.jmmcheck.memory;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs tasks side by side. */
public final class Threads {
  private Threads() {}

  /**
   * Starts a thread for each task, then waits for them all. What came before the call happens
   * before every task, and every task happens before the return.
   *
   * <p>If tasks fail, the first failure in argument order is rethrown as it is, with the others as
   * its suppressed exceptions. An interrupt does not end the wait, and is still set afterwards.
   *
   * @throws NullPointerException if a task is null; then none is started
   */
  public static void run(Runnable... tasks) {
    Worker[] workers = new Worker[tasks.length];
    for (int i = 0; i < tasks.length; i++) {
      workers[i] = new Worker(Objects.requireNonNull(tasks[i], "task " + i + " is null"));
    }
    for (Worker worker : workers) {
      worker.start();
    }
    joinAll(workers);
    rethrowFailure(workers);
  }

  /**
   * Like {@link #run} with the same task {@code count} times. A checker may explore just one of
   * each set of executions that differ only in which thread is which.
   *
   * @throws IllegalArgumentException if the count is negative
   */
  public static void copies(int count, Runnable task) {
    if (count < 0) {
      throw new IllegalArgumentException("the count is negative: " + count);
    }
    Runnable[] tasks = new Runnable[count];
    for (int i = 0; i < count; i++) {
      tasks[i] = task;
    }
    run(tasks);
  }

  private static void joinAll(Worker[] workers) {
    boolean interrupted = false;
    int joined = 0;
    while (joined < workers.length) {
      try {
        workers[joined].join();
        joined++;
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  @SuppressWarnings("ReferenceEquality") // A throwable cannot suppress itself.
  private static void rethrowFailure(Worker[] workers) {
    Throwable first = null;
    for (Worker worker : workers) {
      Throwable failure = worker.failure;
      if (first == null) {
        first = failure;
      } else if (failure != null && failure != first) {
        first.addSuppressed(failure);
      }
    }
    if (first != null) {
      Threads.<RuntimeException>throwAsItIs(first);
    }
  }

  @SuppressWarnings("unchecked") // Erasure lets a checked throwable through unwrapped.
  private static <T extends Throwable> void throwAsItIs(Throwable failure) throws T {
    throw (T) failure;
  }

  private static final class Worker extends Thread {
    private final Runnable task;
    private @Nullable Throwable failure;

    Worker(Runnable task) {
      this.task = task;
    }

    @Override
    public void run() {
      try {
        task.run();
      } catch (Throwable thrown) {
        failure = thrown;
      }
    }
  }
}
