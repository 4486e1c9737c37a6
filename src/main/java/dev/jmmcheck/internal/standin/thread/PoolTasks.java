package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountedCompleter;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/**
 * What a pool does with a task, which is one of three kinds: a {@code Runnable}, a copied {@code
 * ForkJoinTask}, or a real one that interpreted code has made, as a parallel stream does.
 */
public final class PoolTasks {
  // The bits of a task's status, as the JDK's own code reads them from the result of a wait.
  static final int DONE = 1 << 31;
  static final int ABNORMAL = 1 << 16;
  static final int THROWN = 1 << 17;

  private PoolTasks() {}

  /** The JDK's kind of task that a cancel interrupts, which JDK 17 keeps to itself. */
  @SuppressWarnings("unchecked") // The task gives what the callable does.
  public static <T> ForkJoinTask<T> interruptible(Callable<? extends T> callable) {
    Objects.requireNonNull(callable);
    try {
      Method adapt = ForkJoinTask.class.getDeclaredMethod("adaptInterruptible", Callable.class);
      return (ForkJoinTask<T>) Objects.requireNonNull(call(adapt, null, callable));
    } catch (NoSuchMethodException e) {
      throw unknownJdk(e);
    }
  }

  /** Runs a task as a worker does, without waiting for it to be complete. */
  static void execute(Object task) {
    if (isStage(task) && task instanceof Runnable stage) {
      // It has its own result, and is never done as a task.
      stage.run();
    } else if (task instanceof ForkJoinTask<?>) {
      try {
        var unused = call(ForkJoinTask.class.getDeclaredMethod("doExec"), task);
      } catch (NoSuchMethodException e) {
        throw unknownJdk(e);
      }
    } else if (task instanceof Runnable action) {
      runWithHandler(action);
    } else {
      var unused = Intrinsics.callRealTask(task, "doExec");
    }
  }

  static boolean isStage(Object task) {
    return task instanceof CompletableFuture.AsynchronousCompletionTask;
  }

  static boolean isDone(Object task) {
    return task instanceof ForkJoinTask<?> copied ? copied.isDone() : ask(task, "isDone");
  }

  /** The status of a task that is done. */
  static int statusOf(Object task) {
    boolean abnormal =
        task instanceof ForkJoinTask<?> copied
            ? copied.isCompletedAbnormally()
            : ask(task, "isCompletedAbnormally");
    if (!abnormal) {
      return DONE;
    }
    boolean cancelled =
        task instanceof ForkJoinTask<?> copied ? copied.isCancelled() : ask(task, "isCancelled");
    return DONE | ABNORMAL | (cancelled ? 0 : THROWN);
  }

  static void cancel(Object task, boolean interrupts) {
    if (task instanceof ForkJoinTask<?> copied) {
      copied.cancel(interrupts);
    } else if (!(task instanceof Runnable)) {
      var unused = Intrinsics.callRealTask(task, "trySetCancelled");
    }
  }

  static boolean isCompleter(Object task) {
    return task instanceof CountedCompleter<?> || Intrinsics.isRealCompleter(task);
  }

  /** Whether a task is this {@code CountedCompleter}, or one that counts towards it. */
  @SuppressWarnings("ReferenceEquality")
  static boolean countsTowards(Object task, Object completer) {
    Object next = isCompleter(task) ? task : null;
    while (next != null && next != completer) {
      next =
          next instanceof CountedCompleter<?> copied
              ? copied.getCompleter()
              : Intrinsics.callRealTask(next, "getCompleter");
    }
    return next != null;
  }

  /** Since JDK 25, a thread outside the pool does not run a task that a cancel would interrupt. */
  static boolean isOnlyForWorkers(Object task) {
    Class<?> kind = Objects.requireNonNull(task.getClass().getSuperclass());
    return Intrinsics.jdkVersion() >= 25
        && Intrinsics.originalName(kind)
            .equals("java.util.concurrent.ForkJoinTask$InterruptibleTask");
  }

  /** The worker lives on after its handler has had a throwable. */
  private static void runWithHandler(Runnable action) {
    try {
      action.run();
    } catch (AssertionError failure) {
      // A handler that only logs must not turn a failed assertion into "verified".
      throw failure;
    } catch (Throwable thrown) {
      StandInThread self = StandInThread.currentThread();
      Objects.requireNonNull(self.getUncaughtExceptionHandler()).uncaughtException(self, thrown);
    }
  }

  private static boolean ask(Object realTask, String question) {
    return Boolean.TRUE.equals(Intrinsics.callRealTask(realTask, question));
  }

  private static @Nullable Object call(Method method, @Nullable Object task, Object... arguments) {
    try {
      method.setAccessible(true);
      return method.invoke(task, arguments);
    } catch (InvocationTargetException e) {
      throw Intrinsics.rethrow(e.getTargetException());
    } catch (IllegalAccessException e) {
      throw unknownJdk(e);
    }
  }

  private static LinkageError unknownJdk(ReflectiveOperationException cause) {
    return new LinkageError("this JDK's ForkJoinTask is not known", cause);
  }
}
