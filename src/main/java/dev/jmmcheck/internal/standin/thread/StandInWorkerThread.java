package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.util.concurrent.ForkJoinPool;

/** Takes the place of {@code ForkJoinWorkerThread}: one of the common pool's {@link Workers}. */
public class StandInWorkerThread extends StandInThread {
  /** The JDK's classes read this field. */
  public final ForkJoinPool pool = ForkJoinPool.commonPool();

  private final int index;

  StandInWorkerThread(int index) {
    super(Workers.NAME + "-" + (index + 1), Intrinsics.nextThreadNumber());
    this.index = index;
  }

  /** It only makes a waiter park without spinning, as it does here anyway. */
  public static boolean hasKnownQueuedWork() {
    return false;
  }

  public ForkJoinPool getPool() {
    return pool;
  }

  public int getPoolIndex() {
    return index;
  }
}
