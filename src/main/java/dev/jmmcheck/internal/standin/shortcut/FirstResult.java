package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The task that a fork/join pool's {@code invokeAny} waits for. It is never forked. */
@SuppressWarnings("serial")
final class FirstResult<T> extends ForkJoinTask<T> {
  private final AtomicInteger mayStillSucceed;
  private volatile @Nullable T result;
  private @Nullable Throwable lastFailure;

  FirstResult(int candidates) {
    mayStillSucceed = new AtomicInteger(candidates);
  }

  @Override
  public @Nullable T getRawResult() {
    return result;
  }

  @Override
  protected void setRawResult(T value) {
    result = value;
  }

  /** Throwing is the one way to fail a task with a checked exception as it is. */
  @Override
  protected boolean exec() {
    throw Intrinsics.rethrow(Objects.requireNonNull(lastFailure));
  }

  /** Runs a candidate unless another has succeeded. */
  boolean attempt(Callable<T> candidate) {
    try {
      if (!isDone()) {
        complete(candidate.call());
      }
      return true;
    } catch (Throwable thrown) {
      if (mayStillSucceed.decrementAndGet() == 0) {
        lastFailure = thrown;
        quietlyInvoke();
      }
      return false;
    }
  }
}
