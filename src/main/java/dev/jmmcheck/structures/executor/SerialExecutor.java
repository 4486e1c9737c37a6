package dev.jmmcheck.structures.executor;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.structures.queue.MpscQueue;
import dev.jmmcheck.structures.refcount.KeepAlive;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks one at a time on the threads of a parent executor, after Folly's SerialExecutor.
 *
 * <p>Each task happens before the next, and one thread's tasks run in the order in which it added
 * them. The executor starts with one reference; only the holder of a reference may call a method.
 * The last {@link #drop} lets go of the parent, and the tasks already added still run.
 */
public final class SerialExecutor {
  private final MpscQueue<Runnable> queue = new MpscQueue<>();

  /** How many calls of run have begun, less the tasks that have ended. */
  private final IntCell scheduled = new IntCell();

  private final KeepAlive<Consumer<Runnable>> parent;

  /**
   * Makes an executor with one reference.
   *
   * @param parent runs each job that it is given once, on any thread, such as {@code
   *     pool::execute}; handing over a job must happen before the job
   */
  public SerialExecutor(Consumer<Runnable> parent) {
    this.parent = new KeepAlive<>(requireNonNull(parent, "parent"), unused -> {});
  }

  /**
   * Adds a task. If it throws, later tasks still run, and the parent's job then throws the same.
   *
   * @throws IllegalStateException if the last reference has been dropped
   */
  public void add(Runnable task) {
    Consumer<Runnable> executor = parent.get();
    queue.put(requireNonNull(task, "task"));
    executor.accept(this::run);
  }

  /** Adds a reference, and returns this executor. */
  public SerialExecutor copy() {
    parent.copy();
    return this;
  }

  /** Gives up a reference, and tells whether it was the last. */
  public boolean drop() {
    return parent.drop();
  }

  private void run() {
    // Pairs with the decrement below: takes over the queue and the effects of earlier tasks.
    if (scheduled.getAndAddAcquire(1) > 0) {
      return;
    }
    Throwable failure = null;
    do {
      // Must wait: the counter says that a task has been added, but does not make it visible.
      failure = runCatching(queue.take(), failure);
      // Pairs with the increment above, in the next job that finds the counter at zero.
    } while (scheduled.getAndAddRelease(-1) > 1);
    if (failure != null) {
      SerialExecutor.<RuntimeException>throwAsItIs(failure);
    }
  }

  /** Returns the first failure so far. A task that escaped would leave the counter stuck. */
  @SuppressWarnings("ReferenceEquality") // A throwable cannot suppress itself.
  private static @Nullable Throwable runCatching(Runnable task, @Nullable Throwable earlier) {
    try {
      task.run();
    } catch (Throwable thrown) {
      if (earlier == null) {
        return thrown;
      }
      if (earlier != thrown) {
        earlier.addSuppressed(thrown);
      }
    }
    return earlier;
  }

  @SuppressWarnings("unchecked") // Erasure lets a checked throwable through unwrapped.
  private static <T extends Throwable> void throwAsItIs(Throwable failure) throws T {
    throw (T) failure;
  }
}
