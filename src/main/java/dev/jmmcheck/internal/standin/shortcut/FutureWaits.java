package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.standin.thread.OwnQueue;
import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.thread.Workers;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;

/**
 * Runs before the JDK's own wait for a future, which then finds nothing to wait for.
 *
 * <p><b>Skips:</b> the executions in which a waiter is halfway into the future's list of waiters.
 *
 * <p><b>Sound because:</b> a {@code FutureTask} wakes its waiters before it runs any other code,
 * and nobody can see the list. Entering the list also orders the waiter with a racing {@code
 * cancel}. Only a thread whose own {@code run} has come back early for that cancel could tell, so
 * its timed {@code get} is left to the JDK's code.
 *
 * <p><b>Guard:</b> a {@code CompletableFuture} keeps its waiters among its callbacks, which the
 * engine's {@code EarlyWakeUps} watches. That, or {@code getNumberOfDependents}, starts the search
 * again on the JDK's own code.
 */
public final class FutureWaits {
  private FutureWaits() {}

  /** Is called on entry to {@code FutureTask.get}. */
  public static final class OfTask {
    private static final VarHandle STATE = handle(FutureTask.class, "state", int.class);
    private static final int COMPLETING = 1;

    private OfTask() {}

    /** A task that is completing counts as done, so its result is waited for. */
    public static void awaitWithin(FutureTask<?> task, long timeout, TimeUnit unit)
        throws TimeoutException {
      long nanos = unit.toNanos(timeout);
      if (FeatureHooks.takesShortcuts()
          && outlastsTimer(nanos, () -> isPending(task))
          && (!Permits.parksWithin(nanos) || isPending(task))) {
        if (FeatureHooks.hasRun(task)) {
          return;
        }
        timeOut(nanos);
      }
      await(task);
    }

    /** Is called on entry to {@code FutureTask.run}. */
    public static void noteRun(FutureTask<?> task) {
      FeatureHooks.noteRun(task);
    }

    private static boolean isPending(FutureTask<?> task) {
      return (int) STATE.getVolatile(task) < COMPLETING;
    }

    public static void await(FutureTask<?> task) {
      if (!FeatureHooks.takesShortcuts()) {
        return;
      }
      Permits.beginWait();
      int state;
      while ((state = (int) STATE.getVolatile(task)) <= COMPLETING
          && !StandInThread.isCurrentInterrupted()) {
        if (state < COMPLETING) {
          Permits.park();
        }
      }
    }
  }

  /** Is called once {@code get} or {@code join} has to wait, and so will help to run stages. */
  public static final class OfStage {
    private static final VarHandle RESULT = handle(CompletableFuture.class, "result", Object.class);

    private OfStage() {}

    public static void awaitWithin(CompletableFuture<?> future, long nanos)
        throws TimeoutException {
      FeatureHooks.noteJoin();
      if (!stacksWaiters()) {
        if (nanos > 0) {
          runOtherTasks(future);
        }
        if (outlastsTimer(nanos, () -> RESULT.getVolatile(future) == null)
            && (!Permits.parksWithin(nanos) || RESULT.getVolatile(future) == null)) {
          timeOut(nanos);
        }
        awaitResult(future);
      }
    }

    public static void await(CompletableFuture<?> future) {
      FeatureHooks.noteJoin();
      if (!stacksWaiters()) {
        runOtherTasks(future);
        awaitResult(future);
      }
    }

    /**
     * Whether waiters are on the stack of stages, which must then be cleared of those that left.
     */
    public static boolean stacksWaiters() {
      return FeatureHooks.modelsFutureWaiters() && !StandInThread.currentThread().stages;
    }

    private static void runOtherTasks(CompletableFuture<?> future) {
      if (Workers.isCurrent()) {
        OwnQueue.runStagesUntil(() -> RESULT.getVolatile(future) != null);
      }
    }

    private static void awaitResult(CompletableFuture<?> future) {
      if (Workers.isCurrent() && Workers.haveQueues() && RESULT.getVolatile(future) != null) {
        // A worker that does not block causes no spare one.
        FeatureHooks.noteWakeUp();
        return;
      }
      Permits.beginWait();
      Workers.beginManagedBlock();
      while (RESULT.getVolatile(future) == null && !StandInThread.isCurrentInterrupted()) {
        Permits.park();
      }
      FeatureHooks.noteWakeUp();
      Workers.endManagedBlock();
    }
  }

  /** Whether a future is still incomplete once its waiter may time out, or is interrupted. */
  private static boolean outlastsTimer(long nanos, BooleanSupplier incomplete) {
    Timeouts.start(nanos);
    while (incomplete.getAsBoolean()) {
      if (!Timeouts.isPending() || StandInThread.isCurrentInterrupted()) {
        return true;
      }
      Permits.beginWait();
      Permits.park();
    }
    return false;
  }

  /** A wait that ends in time looks like one that began later, so any other may end at once. */
  private static void timeOut(long nanos) throws TimeoutException {
    if (!Timeouts.isForever(nanos) && !StandInThread.isCurrentInterrupted()) {
      Permits.timeOut(nanos);
      throw new TimeoutException();
    }
  }

  private static VarHandle handle(Class<?> holder, String name, Class<?> type) {
    try {
      return MethodHandles.privateLookupIn(holder, MethodHandles.lookup())
          .findVarHandle(holder, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JDK's " + holder.getName() + " is not known", e);
    }
  }
}
