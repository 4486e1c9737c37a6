package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.thread.StandInWorkerThread;
import dev.jmmcheck.internal.standin.thread.Submission;
import dev.jmmcheck.internal.standin.thread.Workers;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A future of the common pool's, with the ways in which a {@code ForkJoinTask} differs. */
final class CommonPoolTask<T> extends FutureTask<T> {
  private final int version = Intrinsics.jdkVersion();

  /** Whether it is of the JDK's kind that a cancel interrupts. */
  private final boolean interruptible;

  /** The thread on which it has failed. Its completion publishes this. */
  private @Nullable StandInThread thrower;

  CommonPoolTask(Callable<T> task, boolean inBatch) {
    super(task);
    interruptible =
        inBatch || (version >= 22 && !(Workers.currentThread() instanceof StandInWorkerThread));
  }

  @Override
  public boolean cancel(boolean interrupts) {
    return super.cancel(interrupts && interruptible);
  }

  @Override
  public T get() throws InterruptedException, ExecutionException {
    try {
      return await();
    } catch (ExecutionException e) {
      throw asReported(e);
    }
  }

  @Override
  public T get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    if (version > 17 && timeout > 0) {
      help();
    }
    try {
      return super.get(timeout, unit);
    } catch (ExecutionException e) {
      throw asReported(e);
    }
  }

  /** Waits as {@code invokeAll} does, which on JDK 17 no interrupt ends. */
  void awaitInBatch() throws InterruptedException {
    boolean interrupted = false;
    for (boolean done = false; !done; ) {
      try {
        var unused = await();
        done = true;
      } catch (ExecutionException | CancellationException e) {
        done = true;
      } catch (InterruptedException e) {
        if (version > 17) {
          throw e;
        }
        interrupted = true;
      }
    }
    if (interrupted) {
      StandInThread.currentThread().interrupt();
    }
  }

  @Override
  protected void setException(Throwable thrown) {
    thrower = StandInThread.currentThread();
    boolean wraps =
        thrown instanceof Exception
            && !(thrown instanceof RuntimeException)
            && !(interruptible && version >= 22)
            && Workers.areModelled();
    super.setException(wraps ? new RuntimeException(thrown) : thrown);
  }

  private T await() throws InterruptedException, ExecutionException {
    help();
    Workers.beginManagedBlock();
    try {
      return super.get();
    } finally {
      Workers.endManagedBlock();
    }
  }

  /** A thread that would wait runs the task itself, with all the locks and locals that it has. */
  private void help() throws InterruptedException {
    if (interruptible && version >= 25) {
      return;
    }
    FeatureHooks.requireCommonWorkers();
    if (Workers.areModelled()) {
      if (StandInThread.isCurrentInterrupted() && (version == 17 || !isDone())) {
        StandInThread.throwIfInterrupted();
      }
      Submission.runIfNewest(this);
    }
  }

  /** Another thread than the thrower gets a new throwable of the same class, around the first. */
  @SuppressWarnings("ReferenceEquality")
  private ExecutionException asReported(ExecutionException failure) {
    // Saved traces without workers have the throwable as it was thrown.
    FeatureHooks.requireCommonWorkers();
    if (!Workers.areModelled() || thrower == StandInThread.currentThread()) {
      return failure;
    }
    Throwable thrown = Objects.requireNonNull(failure.getCause());
    Constructor<?> maker = constructorOfCopy(thrown.getClass());
    if (maker == null || !maker.trySetAccessible()) {
      return failure;
    }
    try {
      return new ExecutionException(
          maker.getParameterCount() == 1
              ? (Throwable) maker.newInstance(thrown)
              : ((Throwable) maker.newInstance()).initCause(thrown));
    } catch (InvocationTargetException | IllegalStateException e) {
      return failure;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the constructor is accessible, and its class has an instance", e);
    }
  }

  /** A public class's public constructor that takes a cause, or else the one that takes nothing. */
  private static @Nullable Constructor<?> constructorOfCopy(Class<?> type) {
    if (!Modifier.isPublic(type.getModifiers())) {
      return null;
    }
    Constructor<?> plain = null;
    for (Constructor<?> constructor : type.getConstructors()) {
      Class<?>[] parameters = constructor.getParameterTypes();
      if (parameters.length == 1 && parameters[0] == Throwable.class) {
        return constructor;
      }
      plain = parameters.length == 0 ? constructor : plain;
    }
    return plain;
  }
}
