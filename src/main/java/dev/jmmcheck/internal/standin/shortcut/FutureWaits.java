package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Runs before the JDK's own wait for a future, which then finds nothing to wait for. That saves the
 * executions in which a waiter is halfway into a queue that nobody can see.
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
      if (Intrinsics.takesShortcuts() && (int) STATE.getVolatile(task) < COMPLETING) {
        timeOut(nanos);
      }
      await(task);
    }

    public static void await(FutureTask<?> task) {
      while (Intrinsics.takesShortcuts()
          && (int) STATE.getVolatile(task) <= COMPLETING
          && !StandInThread.isCurrentInterrupted()) {
        // The engine suspends the thread at the head of the loop.
      }
    }
  }

  /** Is called once {@code get} or {@code join} has to wait, and so will help to run stages. */
  public static final class OfStage {
    private static final VarHandle RESULT = handle(CompletableFuture.class, "result", Object.class);

    private OfStage() {}

    public static void awaitWithin(CompletableFuture<?> future, long nanos)
        throws TimeoutException {
      if (Intrinsics.takesShortcuts() && RESULT.getVolatile(future) == null) {
        timeOut(nanos);
      }
      await(future);
    }

    public static void await(CompletableFuture<?> future) {
      while (Intrinsics.takesShortcuts()
          && RESULT.getVolatile(future) == null
          && !StandInThread.isCurrentInterrupted()) {
        // The engine suspends the thread at the head of the loop.
      }
    }
  }

  /** A wait that ends in time looks like one that began later, so any other may end at once. */
  private static void timeOut(long nanos) throws TimeoutException {
    if (!Timeouts.isForever(nanos) && !StandInThread.isCurrentInterrupted()) {
      Intrinsics.passTime(nanos);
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
