package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.runtime.hooks.PoolCopyHooks;
import dev.jmmcheck.internal.standin.thread.Permits;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The methods of a pool and of its futures while the engine's {@code PoolCopies} runs its tasks.
 * The JDK's method of the same name calls each with its receiver, if {@link #takes} or {@link #has}
 * holds.
 */
@SuppressWarnings("unchecked") // A future gives what its task does.
public final class CopiedTasks {
  private static final String DEFAULT_FACTORY =
      "java.util.concurrent.Executors$DefaultThreadFactory";

  private CopiedTasks() {}

  /** Precedes a submission, and takes the pool over if symmetry is wanted. */
  public static boolean takes(Object executor, @Nullable Object task, boolean isCallable) {
    if (task == null || executor.getClass() != ThreadPoolExecutor.class) {
      return false;
    }
    PoolCopyHooks.noteTask(executor, task, isCallable);
    if (!has(executor) && PoolCopyHooks.wantsPools()) {
      ShortcutPool shortcut = ((Owners.Pool) executor).fieldShortcut();
      ThreadFactory factory = ((ThreadPoolExecutor) executor).getThreadFactory();
      boolean isPlain = Intrinsics.originalName(factory.getClass()).equals(DEFAULT_FACTORY);
      PoolCopyHooks.takeOver(
          executor,
          isPlain && shortcut != null ? shortcut.newThreadsIfUnused() : 0,
          shortcut,
          factory);
    }
    return has(executor);
  }

  public static boolean has(Object poolOrFuture) {
    return PoolCopyHooks.has(poolOrFuture);
  }

  public static void execute(Object pool, Runnable task) {
    PoolCopyHooks.start(pool, task, false, bodyOf(task, null), null);
  }

  public static Future<?> submit(Object pool, Runnable task) {
    return submit(pool, task, null);
  }

  public static <T> Future<T> submit(Object pool, Runnable task, @Nullable T result) {
    Future<T> future = newFuture();
    PoolCopyHooks.start(pool, task, false, bodyOf(task, result), future);
    return future;
  }

  public static <T> Future<T> submit(Object pool, Callable<T> task) {
    Future<T> future = newFuture();
    PoolCopyHooks.start(pool, task, true, () -> call(task), future);
    return future;
  }

  public static <T> List<Future<T>> invokeAll(
      Object pool, Collection<? extends Callable<T>> tasks) {
    List<Future<T>> futures = new ArrayList<>(tasks.size());
    for (Callable<T> task : tasks) {
      // A null task fails on its thread, which hands the case to the real pool.
      futures.add(
          submit(
              pool,
              task != null
                  ? task
                  : () -> {
                    throw new NullPointerException();
                  }));
    }
    Permits.beginWait();
    for (Future<T> future : futures) {
      PoolCopyHooks.await(future);
    }
    return futures;
  }

  public static void shutdown(Object pool) {
    PoolCopyHooks.shutDown(pool, false);
  }

  public static List<Runnable> shutdownNow(Object pool) {
    PoolCopyHooks.shutDown(pool, true);
    return new ArrayList<>();
  }

  public static boolean isShutdown(Object pool) {
    return PoolCopyHooks.isShutDown(pool);
  }

  public static boolean isTerminated(Object pool) {
    return PoolCopyHooks.isTerminated(pool);
  }

  public static boolean awaitTermination(Object pool, long timeout, TimeUnit unit) {
    PoolCopyHooks.noteTimeOut(unit.toNanos(timeout));
    Permits.beginWait();
    PoolCopyHooks.awaitTermination(pool);
    return true;
  }

  public static void close(Object pool) {
    shutdown(pool);
    Permits.beginWait();
    PoolCopyHooks.awaitTermination(pool);
  }

  public static @Nullable Object get(Object future) {
    Permits.beginWait();
    PoolCopyHooks.await(future);
    return PoolCopyHooks.resultOf(future);
  }

  public static @Nullable Object get(Object future, long timeout, TimeUnit unit) {
    PoolCopyHooks.noteTimeOut(unit.toNanos(timeout));
    return get(future);
  }

  public static boolean isDone(Object future) {
    return PoolCopyHooks.isDone(future);
  }

  private static Supplier<@Nullable Object> bodyOf(Runnable task, @Nullable Object result) {
    return () -> {
      task.run();
      return result;
    };
  }

  private static @Nullable Object call(Callable<?> task) {
    try {
      return task.call();
    } catch (Exception e) {
      throw Intrinsics.rethrow(e);
    }
  }

  /** Its constructor would make an event between two starts. */
  private static <T> Future<T> newFuture() {
    try {
      return (Future<T>) Intrinsics.allocateInstance(FutureTask.class);
    } catch (InstantiationException e) {
      throw new LinkageError("a FutureTask is not abstract", e);
    }
  }
}
