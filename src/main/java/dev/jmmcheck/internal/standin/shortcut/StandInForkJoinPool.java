package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.thread.StandInThreadLocal;
import dev.jmmcheck.memory.RefCell;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of {@code ForkJoinPool}, of which only the common pool exists. It gives each task
 * a thread of its own, which allows every order that the real pool allows.
 */
public final class StandInForkJoinPool extends AbstractExecutorService {
  private static final int PARALLELISM = 2;
  private static final StandInForkJoinPool COMMON =
      new StandInForkJoinPool("ForkJoinPool.commonPool-worker");

  private final String threadName;

  /** Where a worker offers to run another task. It is apart so that the pool stays a constant. */
  private static final class Idle {
    static final String OFFER = "idle";
    static final RefCell<@Nullable Object> MAILBOX = new RefCell<>();

    private Idle() {}
  }

  private StandInForkJoinPool(String threadName) {
    this.threadName = threadName;
  }

  public static StandInForkJoinPool commonPool() {
    return COMMON;
  }

  public static StandInForkJoinPool asyncCommonPool() {
    return COMMON;
  }

  public static int getCommonPoolParallelism() {
    return PARALLELISM;
  }

  public static void managedBlock(ForkJoinPool.ManagedBlocker blocker) throws InterruptedException {
    while (!blocker.isReleasable() && !blocker.block()) {
      // The blocker waits.
    }
  }

  /** A real worker would run other tasks meanwhile; here they have threads already. */
  public static void helpAsyncBlocker(Executor executor, ForkJoinPool.ManagedBlocker blocker) {}

  public int getParallelism() {
    return PARALLELISM;
  }

  @Override
  public void execute(Runnable task) {
    Objects.requireNonNull(task);
    if (!Idle.OFFER.equals(Idle.MAILBOX.compareAndExchangeRelease(Idle.OFFER, task))) {
      var thread = new StandInThread(null, () -> work(task), threadName, false);
      thread.setDaemon(true);
      thread.start();
    }
  }

  public void execute(ForkJoinTask<?> task) {
    Runnable invocation = task::quietlyInvoke;
    execute(invocation);
  }

  // The common pool cannot be shut down.

  @Override
  public void shutdown() {}

  @Override
  public List<Runnable> shutdownNow() {
    return List.of();
  }

  @Override
  public boolean isShutdown() {
    return false;
  }

  @Override
  public boolean isTerminated() {
    return false;
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) {
    throw Intrinsics.refuse(
        "java.util.concurrent.ForkJoinPool.awaitTermination cannot be checked: it is not modelled");
  }

  /** A thread is used again only where the next task could tell, by a thread-local value. */
  private static void work(Runnable first) {
    first.run();
    while (StandInThreadLocal.anyPresent()
        && Idle.MAILBOX.weakCompareAndSetPlain(null, Idle.OFFER)
        && Idle.MAILBOX.getAndSetAcquire(null) instanceof Runnable next) {
      next.run();
    }
  }
}
