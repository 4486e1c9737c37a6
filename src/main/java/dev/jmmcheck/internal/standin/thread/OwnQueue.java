package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a thread does with the tasks that it has itself put in a {@link TaskPool}'s queue. */
@SuppressWarnings("ReferenceEquality") // Tasks and pools are compared by identity.
public final class OwnQueue {
  private OwnQueue() {}

  /** Is what a worker does before it waits for a {@code CompletableFuture}. */
  public static void runStagesUntil(BooleanSupplier done) {
    TaskPool pool = TaskPool.current();
    if (pool.isCommon() || Intrinsics.jdkVersion() > 17) {
      runStagesUntil(pool, done);
    }
  }

  /** Runs the stages at the old end of the queue while the thread would otherwise wait. */
  public static void runStagesUntil(TaskPool pool, BooleanSupplier done) {
    for (Submission next = oldest(pool); next != null; next = oldest(pool)) {
      if (next.isTaken()) {
        next.isKnownTaken = true;
      } else if (!PoolTasks.isStage(next.task) || done.getAsBoolean()) {
        return;
      } else {
        run(next);
      }
    }
  }

  /** Takes a task back if it is the newest in the queue. */
  public static boolean unfork(Object task) {
    FeatureHooks.requireCommonWorkers();
    TaskPool pool = TaskPool.current();
    for (Submission next = newest(pool); next != null; next = newest(pool)) {
      if (next.task != task && !next.isTaken()) {
        return false;
      }
      next.isKnownTaken = true;
      if (next.task == task && next.take()) {
        next.finish();
        return true;
      }
    }
    return false;
  }

  public static int size() {
    FeatureHooks.requireCommonWorkers();
    TaskPool pool = TaskPool.current();
    int size = 0;
    for (Submission next = last(); next != null; next = next.earlier) {
      size += next.pool == pool && !next.isTaken() ? 1 : 0;
    }
    return size;
  }

  /** Runs up to so many tasks from the new end, as long as they count towards a completer. */
  public static void runTowards(Object completer, int maxTasks) {
    FeatureHooks.requireCommonWorkers();
    TaskPool pool = TaskPool.current();
    int left = maxTasks;
    for (Submission next = newest(pool); next != null && left > 0; next = newest(pool)) {
      if (PoolTasks.countsTowards(next.task, completer)) {
        if (run(next)) {
          left = PoolTasks.isDone(completer) ? 0 : left - 1;
        }
      } else if (next.isTaken()) {
        next.isKnownTaken = true;
      } else {
        return;
      }
    }
  }

  /** A worker empties its own queue before it looks at any other. */
  static void drain(TaskPool pool) {
    for (Submission next = next(pool); next != null; next = next(pool)) {
      run(next);
    }
  }

  /** The latest submission of a task that may still be queued. */
  static @Nullable Submission find(TaskPool pool, Object task) {
    Submission next = last();
    while (next != null && (next.pool != pool || next.task != task)) {
      next = next.earlier;
    }
    return next;
  }

  static boolean hasBeenUsed(TaskPool pool) {
    Submission next = last();
    while (next != null && next.pool != pool) {
      next = next.earlier;
    }
    return next != null;
  }

  /** A wanted task in the queue of a thief of this thread's, or of a thief of that thief's. */
  static @Nullable Submission findAtThieves(TaskPool pool, Predicate<Object> wanted) {
    Submission found = null;
    for (Submission next = last(); next != null && found == null; next = next.earlier) {
      found = next.pool == pool ? next.findQueuedBelow(wanted) : null;
    }
    return found;
  }

  /** Says whether the task was still there. */
  static boolean run(Submission own) {
    boolean mayBeQueued = !own.isKnownTaken;
    own.isKnownTaken = true;
    return mayBeQueued && own.runUnlessTaken();
  }

  private static @Nullable Submission next(TaskPool pool) {
    return pool.isFirstInFirstOut ? oldest(pool) : newest(pool);
  }

  private static @Nullable Submission newest(TaskPool pool) {
    Submission next = last();
    while (next != null && (next.pool != pool || next.isKnownTaken)) {
      next = next.earlier;
    }
    return next;
  }

  private static @Nullable Submission oldest(TaskPool pool) {
    Submission oldest = null;
    for (Submission next = last(); next != null; next = next.earlier) {
      oldest = next.pool != pool || next.isKnownTaken ? oldest : next;
    }
    return oldest;
  }

  private static @Nullable Submission last() {
    return StandInThread.currentThread().lastSubmission;
  }
}
