package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/** Takes the place of {@code ForkJoinWorkerThread}: one of a pool's {@link Workers}. */
public class StandInWorkerThread extends StandInThread {
  /** The JDK's classes read this field. */
  public final ForkJoinPool pool;

  private int index;
  private volatile boolean terminated;

  protected StandInWorkerThread(ForkJoinPool pool) {
    super(TaskPool.of(pool).workers.nextName(), Intrinsics.nextThreadNumber());
    refuseOverride("run");
    refuseOverride("start");
    this.pool = pool;
    workerOf = TaskPool.of(pool);
    locals = StandInThreadLocal.inherited(currentThread().locals);
    Object handler = pool.getUncaughtExceptionHandler();
    if (handler instanceof UncaughtExceptionHandler own) {
      super.setUncaughtExceptionHandler(own);
    }
  }

  /** It only makes a waiter park without spinning, as it does here anyway. */
  public static boolean hasKnownQueuedWork() {
    return false;
  }

  /** What the default thread factory makes. */
  public static StandInWorkerThread of(ForkJoinPool pool) {
    return new StandInWorkerThread(pool);
  }

  public ForkJoinPool getPool() {
    return pool;
  }

  public int getPoolIndex() {
    return index;
  }

  protected void onStart() {}

  protected void onTermination(@Nullable Throwable exception) {}

  /** Makes the current thread this worker, for its first task. */
  final void begin(int indexInPool) {
    index = indexInPool;
    markStarted();
    Intrinsics.become(this, getName());
    onStart();
  }

  /** The same, for its end. */
  final void terminate() {
    Intrinsics.become(this, getName());
    try {
      onTermination(null);
    } finally {
      terminated = true;
    }
    end();
  }

  final void awaitTermination() {
    while (!terminated) {
      // The engine suspends the thread at the head of the loop.
    }
  }

  private void refuseOverride(String name) {
    try {
      if (getClass() != StandInWorkerThread.class
          && getClass().getMethod(name).getDeclaringClass() != StandInThread.class) {
        throw Intrinsics.refuse(
            "a ForkJoinWorkerThread that overrides "
                + name
                + " cannot be checked: override onStart and onTermination instead");
      }
    } catch (NoSuchMethodException e) {
      throw new LinkageError("every thread has " + name, e);
    }
  }
}
