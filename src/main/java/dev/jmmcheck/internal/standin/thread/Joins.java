package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The wait for a fork/join task. The thread first runs the tasks that the JDK would let it, with
 * its own locks and locals, and then waits for the status without entering the list of waiters.
 */
@SuppressWarnings("ReferenceEquality") // Tasks are compared by identity.
public final class Joins {
  /** What the JDK's own code takes for a wait that an interrupt has ended. */
  public static final int INTERRUPTED = PoolTasks.ABNORMAL;

  /** The same for one that has timed out. */
  public static final int TIMED_OUT = 0;

  private Joins() {}

  /** Returns the task's status. */
  public static int await(Object task) {
    return await(task, false, Timeouts.FOREVER);
  }

  /** Returns the task's status, {@link #INTERRUPTED} or {@link #TIMED_OUT}. */
  public static int await(Object task, boolean interruptible, long nanos) {
    boolean old = Intrinsics.jdkVersion() == 17;
    if (interruptible && old && StandInThread.interrupted()) {
      return INTERRUPTED;
    }
    if (nanos == Timeouts.FOREVER || (nanos > 0 && !old)) {
      help(task);
    }
    if (nanos <= 0 || Workers.isCurrent()) {
      // A worker that does not block causes no spare one.
      if (PoolTasks.isDone(task)) {
        return report(task);
      } else if (nanos <= 0) {
        return TIMED_OUT;
      }
    }
    FeatureHooks.noteTaskJoin(true);
    Workers.beginManagedBlock();
    int status = block(task, interruptible, nanos);
    Workers.endManagedBlock();
    FeatureHooks.noteTaskJoin(false);
    return status;
  }

  /** Tells the guard that the current thread might run tasks here, if workers were modelled. */
  static void noteHelping() {
    if (StandInThreadLocal.anyPresent()
        || FeatureHooks.modelsInterrupts()
        || FeatureHooks.modelsQueues()) {
      FeatureHooks.requireCommonWorkers();
    }
    FeatureHooks.noteHelping();
  }

  private static int block(Object task, boolean interruptible, long nanos) {
    TaskPool pool = StandInThread.currentThread().workerOf;
    Permits.beginWait();
    Timeouts.start(nanos);
    while (!PoolTasks.isDone(task)) {
      if (pool != null && pool.isStopped()) {
        PoolTasks.cancel(task, true);
      } else if (interruptible && StandInThread.interrupted()) {
        return INTERRUPTED;
      } else if (Timeouts.isForever(nanos) || Timeouts.isPending()) {
        Permits.park();
      } else if (!Permits.parksWithin(nanos) || !PoolTasks.isDone(task)) {
        // A wait that ends in time looks like one that began later.
        Permits.timeOut(nanos);
        return TIMED_OUT;
      }
    }
    return report(task);
  }

  /** Another thread than the thrower is given a copy of the throwable, so it can tell. */
  private static int report(Object task) {
    int status = PoolTasks.statusOf(task);
    if ((status & PoolTasks.THROWN) != 0) {
      FeatureHooks.requireCommonWorkers();
    }
    return status;
  }

  private static void help(Object task) {
    boolean isWorker = StandInThread.currentThread().workerOf != null;
    TaskPool pool = TaskPool.current();
    boolean isCompleter = PoolTasks.isCompleter(task);
    Submission own = OwnQueue.find(pool, task);
    if (!isWorker
        && (isCompleter
            ? !OwnQueue.hasBeenUsed(pool)
            : own == null || PoolTasks.isOnlyForWorkers(task))) {
      return;
    }
    if (!Workers.areModelled()) {
      if (own != null || isCompleter) {
        noteHelping();
      } else if (!PoolTasks.isDone(task)) {
        FeatureHooks.requireCommonWorkers();
      }
      return;
    }
    if (isCompleter && !PoolTasks.isDone(task)) {
      OwnQueue.runTowards(task, Integer.MAX_VALUE);
    }
    if ((own != null && OwnQueue.run(own) && !isCompleter) || !(isWorker || isCompleter)) {
      return;
    }
    while (!PoolTasks.isDone(task)) {
      Submission next = findElsewhere(pool, task, own);
      if (next == null) {
        return;
      }
      if (next.runUnlessTaken() && isCompleter) {
        OwnQueue.runTowards(task, Integer.MAX_VALUE);
      }
    }
  }

  private static @Nullable Submission findElsewhere(
      TaskPool pool, Object task, @Nullable Submission own) {
    boolean isCompleter = PoolTasks.isCompleter(task);
    Predicate<Object> wanted = other -> !isCompleter || PoolTasks.countsTowards(other, task);
    Submission found = OwnQueue.findAtThieves(pool, wanted);
    boolean looksEverywhere = own == null && !isCompleter && Intrinsics.jdkVersion() > 17;
    return found == null && looksEverywhere ? pool.findQueued(other -> other == task) : found;
  }
}
