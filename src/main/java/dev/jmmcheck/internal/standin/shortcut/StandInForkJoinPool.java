package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.thread.Joins;
import dev.jmmcheck.internal.standin.thread.OwnQueue;
import dev.jmmcheck.internal.standin.thread.PoolTasks;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.thread.StandInThread.UncaughtExceptionHandler;
import dev.jmmcheck.internal.standin.thread.StandInWorkerThread;
import dev.jmmcheck.internal.standin.thread.TaskPool;
import dev.jmmcheck.internal.standin.thread.Workers;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinPool.ForkJoinWorkerThreadFactory;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of {@code ForkJoinPool}: its interface, over a {@link TaskPool}. The JDK's own
 * queues and their scans would take far too many executions.
 */
@SuppressWarnings("ReferenceEquality")
public class StandInForkJoinPool extends AbstractExecutorService implements TaskPool.Owner {
  @SuppressWarnings({"ConstantField", "checkstyle:ConstantName"}) // It has the JDK's name.
  public static final ForkJoinWorkerThreadFactory defaultForkJoinWorkerThreadFactory =
      new DefaultFactory();

  private static final int MAX_PARALLELISM = Short.MAX_VALUE;
  private static final StandInForkJoinPool COMMON = new StandInForkJoinPool(true);

  private final TaskPool tasks;
  private final ForkJoinWorkerThreadFactory factory;
  private final @Nullable UncaughtExceptionHandler handler;
  private final boolean asyncMode;

  private static final class DefaultFactory implements ForkJoinWorkerThreadFactory {
    @Override
    public ForkJoinWorkerThread newThread(ForkJoinPool pool) {
      return (ForkJoinWorkerThread) (Object) StandInWorkerThread.of(pool);
    }
  }

  public StandInForkJoinPool() {
    this(processors());
  }

  public StandInForkJoinPool(int parallelism) {
    this(parallelism, defaultForkJoinWorkerThreadFactory, null, false);
  }

  public StandInForkJoinPool(
      int parallelism,
      ForkJoinWorkerThreadFactory factory,
      @Nullable UncaughtExceptionHandler handler,
      boolean asyncMode) {
    this(parallelism, factory, handler, asyncMode, 0, MAX_PARALLELISM, 1, null, 1, TimeUnit.DAYS);
  }

  /** No idle worker ends, so the two settings for that are only checked. */
  public StandInForkJoinPool(
      int parallelism,
      ForkJoinWorkerThreadFactory factory,
      @Nullable UncaughtExceptionHandler handler,
      boolean asyncMode,
      int corePoolSize,
      int maximumPoolSize,
      int minimumRunnable,
      @Nullable Predicate<? super ForkJoinPool> saturate,
      long keepAliveTime,
      TimeUnit unit) {
    if (parallelism < 1
        || parallelism > Math.min(MAX_PARALLELISM, maximumPoolSize)
        || keepAliveTime < 1) {
      throw new IllegalArgumentException();
    }
    Objects.requireNonNull(unit);
    this.factory = Objects.requireNonNull(factory);
    this.handler = handler;
    this.asyncMode = asyncMode;
    var settings =
        new Workers.Settings(
            (ForkJoinPool) (Object) this,
            false,
            parallelism,
            factory == defaultForkJoinWorkerThreadFactory ? null : factory,
            handler,
            maximumPoolSize,
            minimumRunnable,
            saturate);
    tasks = new TaskPool(settings, asyncMode);
  }

  private StandInForkJoinPool(boolean isCommon) {
    factory = defaultForkJoinWorkerThreadFactory;
    handler = null;
    asyncMode = false;
    var pool = (ForkJoinPool) (Object) this;
    var settings =
        new Workers.Settings(
            pool, isCommon, Workers.PARALLELISM, null, null, MAX_PARALLELISM, 1, null);
    tasks = new TaskPool(settings, false);
  }

  public static StandInForkJoinPool commonPool() {
    return COMMON;
  }

  public static StandInForkJoinPool asyncCommonPool() {
    return COMMON;
  }

  /** Only the JDK's classes get here. A concurrent map splits its bulk operations by it. */
  public static int getCommonPoolParallelism() {
    if (Intrinsics.originalName(Intrinsics.caller()).endsWith(".ConcurrentHashMap")) {
      Intrinsics.noteProcessors();
    }
    return Workers.PARALLELISM;
  }

  /** The tasks of newer JDKs ask this. */
  public static boolean poolIsStopping(@Nullable StandInForkJoinPool pool) {
    return pool != null && pool.tasks.isStopped();
  }

  public static void managedBlock(ForkJoinPool.ManagedBlocker blocker) throws InterruptedException {
    boolean done = false;
    while (!done && !blocker.isReleasable()) {
      if (Intrinsics.jdkVersion() >= 25 && Workers.isCurrent() && TaskPool.current().isStopped()) {
        throw new InterruptedException();
      }
      Workers.beginManagedBlock();
      try {
        done = blocker.block();
      } finally {
        Workers.endManagedBlock();
      }
    }
  }

  public static void helpAsyncBlocker(Executor executor, ForkJoinPool.ManagedBlocker blocker) {
    if (executor instanceof StandInForkJoinPool pool) {
      FeatureHooks.requireCommonWorkers();
      if (Workers.areModelled()) {
        OwnQueue.runStagesUntil(pool.tasks, blocker::isReleasable);
      }
    }
  }

  @Override
  public final TaskPool taskPool() {
    return tasks;
  }

  public int getParallelism() {
    return tasks.isCommon() ? Workers.getCommonPoolParallelism() : tasks.parallelism();
  }

  public ForkJoinWorkerThreadFactory getFactory() {
    return factory;
  }

  public @Nullable UncaughtExceptionHandler getUncaughtExceptionHandler() {
    return handler;
  }

  public boolean getAsyncMode() {
    return asyncMode;
  }

  @Override
  public void execute(Runnable task) {
    tasks.submit(task);
  }

  public void execute(ForkJoinTask<?> task) {
    tasks.submit(task);
  }

  public <T> T invoke(ForkJoinTask<T> task) {
    return enqueue(task).join();
  }

  public <T> ForkJoinTask<T> submit(ForkJoinTask<T> task) {
    return enqueue(task);
  }

  @Override
  public <T> ForkJoinTask<T> submit(Callable<T> task) {
    return enqueue(adapt(task));
  }

  @Override
  public <T> ForkJoinTask<T> submit(Runnable task, T result) {
    return enqueue(adapt(Executors.callable(task, result)));
  }

  @Override
  public ForkJoinTask<?> submit(Runnable task) {
    return task instanceof ForkJoinTask<?> own
        ? enqueue(own)
        : enqueue(adapt(Executors.callable(task)));
  }

  @Override
  public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> batch)
      throws InterruptedException {
    return invokeAllWithin(batch, Intrinsics.jdkVersion() > 17, Timeouts.FOREVER);
  }

  @Override
  public <T> List<Future<T>> invokeAll(
      Collection<? extends Callable<T>> batch, long timeout, TimeUnit unit)
      throws InterruptedException {
    return invokeAllWithin(batch, true, unit.toNanos(timeout));
  }

  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> candidates)
      throws InterruptedException, ExecutionException {
    List<ForkJoinTask<?>> attempts = new ArrayList<>();
    try {
      return firstOf(candidates, attempts).get();
    } finally {
      attempts.forEach(attempt -> attempt.cancel(true));
    }
  }

  @Override
  public <T> T invokeAny(Collection<? extends Callable<T>> candidates, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    List<ForkJoinTask<?>> attempts = new ArrayList<>();
    try {
      return firstOf(candidates, attempts).get(timeout, unit);
    } finally {
      attempts.forEach(attempt -> attempt.cancel(true));
    }
  }

  // On JDK 25 the pool has these through an interface, so their absence would not be refused.

  public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
    throw refuseScheduling("schedule");
  }

  public <V> ScheduledFuture<V> schedule(Callable<V> task, long delay, TimeUnit unit) {
    throw refuseScheduling("schedule");
  }

  public ScheduledFuture<?> scheduleAtFixedRate(
      Runnable task, long delay, long period, TimeUnit unit) {
    throw refuseScheduling("scheduleAtFixedRate");
  }

  public ScheduledFuture<?> scheduleWithFixedDelay(
      Runnable task, long delay, long pause, TimeUnit unit) {
    throw refuseScheduling("scheduleWithFixedDelay");
  }

  @Override
  public void shutdown() {
    tasks.shutDown();
  }

  @Override
  public List<Runnable> shutdownNow() {
    tasks.stop();
    return List.of();
  }

  @Override
  public boolean isShutdown() {
    return tasks.isShutDown();
  }

  @Override
  public boolean isTerminated() {
    return tasks.isTerminated();
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    if (!tasks.isCommon()) {
      return tasks.awaitTermination(unit.toNanos(timeout));
    } else if (!tasks.awaitQuiescence(unit.toNanos(timeout), true)) {
      StandInThread.throwIfInterrupted();
    }
    return false;
  }

  public boolean awaitQuiescence(long timeout, TimeUnit unit) {
    return tasks.awaitQuiescence(unit.toNanos(timeout), false);
  }

  public boolean isQuiescent() {
    return tasks.isQuiescent();
  }

  /** An interrupt stops the pool, and the wait goes on. */
  public void close() {
    tasks.shutDown();
    boolean interrupted = false;
    for (boolean done = tasks.isCommon(); !done; ) {
      try {
        done = tasks.awaitTermination(Timeouts.FOREVER);
      } catch (InterruptedException e) {
        interrupted = true;
        tasks.stop();
      }
    }
    if (interrupted) {
      StandInThread.currentThread().interrupt();
    }
  }

  @Override
  @SuppressWarnings("unchecked") // Each of the JDK's adapters is one.
  protected <T> RunnableFuture<T> newTaskFor(Callable<T> task) {
    return (RunnableFuture<T>) adapt(task);
  }

  @Override
  @SuppressWarnings("unchecked") // Each of the JDK's adapters is one.
  protected <T> RunnableFuture<T> newTaskFor(Runnable task, T result) {
    return (RunnableFuture<T>) adapt(Executors.callable(task, result));
  }

  private static Error refuseScheduling(String method) {
    return Intrinsics.refuse(
        "java.util.concurrent.ForkJoinPool."
            + method
            + " cannot be checked: it is not modelled, so use a ScheduledThreadPoolExecutor");
  }

  private static int processors() {
    Intrinsics.noteProcessors();
    return Workers.PARALLELISM;
  }

  private static <T> ForkJoinTask<T> adapt(Callable<T> task) {
    return Intrinsics.jdkVersion() >= 22 && TaskPool.ofCurrentWorker() == null
        ? PoolTasks.interruptible(task)
        : ForkJoinTask.adapt(task);
  }

  private <T> ForkJoinTask<T> enqueue(ForkJoinTask<T> task) {
    tasks.submit(task);
    return task;
  }

  /** The JDK waits for the last task first, so the caller may run them all. */
  private <T> List<Future<T>> invokeAllWithin(
      Collection<? extends Callable<T>> batch, boolean interruptible, long nanos)
      throws InterruptedException {
    List<Future<T>> futures = new ArrayList<>();
    try {
      for (Callable<T> task : batch) {
        futures.add(enqueue(PoolTasks.interruptible(task)));
      }
      long left = nanos;
      for (int i = futures.size() - 1; i >= 0; i--) {
        int status = Joins.await(futures.get(i), interruptible, left);
        if (status == Joins.TIMED_OUT) {
          left = 0;
          futures.get(i).cancel(true);
        } else if (status == Joins.INTERRUPTED && Intrinsics.jdkVersion() > 17) {
          throw new InterruptedException();
        }
      }
    } catch (InterruptedException | RuntimeException e) {
      futures.forEach(future -> future.cancel(true));
      throw e;
    }
    return futures;
  }

  private <T> FirstResult<T> firstOf(
      Collection<? extends Callable<T>> candidates, List<ForkJoinTask<?>> attempts) {
    if (candidates.isEmpty()) {
      throw new IllegalArgumentException();
    }
    var first = new FirstResult<T>(candidates.size());
    for (Callable<T> candidate : candidates) {
      Objects.requireNonNull(candidate);
      attempts.add(enqueue(PoolTasks.interruptible(() -> first.attempt(candidate))));
    }
    return first;
  }
}
