package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.thread.StandInThreadLocal;
import dev.jmmcheck.internal.standin.thread.Submission;
import dev.jmmcheck.internal.standin.thread.Workers;
import dev.jmmcheck.memory.RefCell;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of {@code ForkJoinPool}, of which only the common pool exists. It gives each task
 * a thread of its own, and has {@link Workers} once the scenario could tell. The engine's {@code
 * ThreadPerTask} says when that is, and why it is sound.
 */
public final class StandInForkJoinPool extends AbstractExecutorService {
  private static final StandInForkJoinPool COMMON = new StandInForkJoinPool();

  /** Saved traces have a look at this cell in each submission. Nothing writes it. */
  private static final class Idle {
    static final String OFFER = "idle";
    static final RefCell<@Nullable Object> MAILBOX = new RefCell<>();

    private Idle() {}
  }

  private StandInForkJoinPool() {}

  public static StandInForkJoinPool commonPool() {
    return COMMON;
  }

  public static StandInForkJoinPool asyncCommonPool() {
    return COMMON;
  }

  /** Only the JDK's classes get here. */
  public static int getCommonPoolParallelism() {
    return Workers.PARALLELISM;
  }

  public static void managedBlock(ForkJoinPool.ManagedBlocker blocker) throws InterruptedException {
    boolean done = false;
    while (!done && !blocker.isReleasable()) {
      Workers.beginManagedBlock();
      try {
        done = blocker.block();
      } finally {
        Workers.endManagedBlock();
      }
    }
  }

  public static void helpAsyncBlocker(Executor executor, ForkJoinPool.ManagedBlocker blocker) {
    if (executor instanceof StandInForkJoinPool) {
      FeatureHooks.requireCommonWorkers();
      if (Workers.areModelled()) {
        Submission.runStagesUntil(blocker::isReleasable);
      }
    }
  }

  public int getParallelism() {
    return Workers.getCommonPoolParallelism();
  }

  @Override
  public void execute(Runnable task) {
    Objects.requireNonNull(task);
    if (Workers.areModelled()) {
      var submission = new Submission(task);
      start(submission::runOnWorker);
    } else {
      FeatureHooks.noteSubmission(Workers.PARALLELISM);
      var unused = Idle.MAILBOX.compareAndExchangeRelease(Idle.OFFER, task);
      start(() -> runOnOwnThread(task));
    }
  }

  public void execute(ForkJoinTask<?> task) {
    Runnable invocation = task::quietlyInvoke;
    execute(invocation);
  }

  /** The JDK waits for the last task first, so the caller may run them all. */
  @Override
  public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks)
      throws InterruptedException {
    List<CommonPoolTask<T>> futures = new ArrayList<>();
    try {
      for (Callable<T> task : tasks) {
        var future = new CommonPoolTask<T>(task, true);
        futures.add(future);
        execute(future);
      }
      for (int i = futures.size() - 1; i >= 0; i--) {
        futures.get(i).awaitInBatch();
      }
    } catch (InterruptedException | RuntimeException e) {
      futures.forEach(future -> future.cancel(true));
      throw e;
    }
    return new ArrayList<>(futures);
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

  @Override
  protected <T> RunnableFuture<T> newTaskFor(Callable<T> task) {
    return new CommonPoolTask<>(task, false);
  }

  @Override
  protected <T> RunnableFuture<T> newTaskFor(Runnable task, T result) {
    return newTaskFor(Executors.callable(task, result));
  }

  private static void start(Runnable body) {
    var thread = new StandInThread(null, body, Workers.NAME, false);
    thread.setDaemon(true);
    thread.start();
  }

  private static void runOnOwnThread(Runnable task) {
    FeatureHooks.beginTask();
    task.run();
    if (StandInThreadLocal.anyPresent()) {
      FeatureHooks.requireCommonWorkers();
    }
    FeatureHooks.endTask();
  }
}
