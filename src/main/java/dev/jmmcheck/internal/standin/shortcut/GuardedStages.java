package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.GuardHooks;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Makes a guard of a time-out that the test itself puts on a {@code CompletableFuture}. A daemon
 * thread waits for the future under that guard, and completes it if the guard expires. Each method
 * says whether it has taken the time-out; the others go to the JDK's timer.
 */
public final class GuardedStages {
  private GuardedStages() {}

  public static boolean orTimeout(CompletableFuture<?> future, long timeout, TimeUnit unit) {
    return guard(future, timeout, unit, () -> future.completeExceptionally(new TimeoutException()));
  }

  public static <T extends @Nullable Object> boolean completeOnTimeout(
      CompletableFuture<T> future, T value, long timeout, TimeUnit unit) {
    return guard(future, timeout, unit, () -> future.complete(value));
  }

  private static boolean guard(
      CompletableFuture<?> future, long timeout, TimeUnit unit, Runnable onTimeOut) {
    Object guard = GuardHooks.handOver();
    if (guard == null) {
      return false;
    }
    long nanos = unit.toNanos(timeout);
    Runnable timer =
        () -> {
          if (timesOut(future, guard, nanos)) {
            onTimeOut.run();
          }
        };
    var thread = new Thread(null, timer, "CompletableFutureDelayScheduler", 0, false);
    thread.setDaemon(true);
    thread.start();
    return true;
  }

  private static boolean timesOut(CompletableFuture<?> future, Object guard, long nanos) {
    GuardHooks.takeOver(guard);
    Timeouts.start(nanos);
    boolean expired = false;
    while (!future.isDone()) {
      if (!Timeouts.isPending()) {
        expired = !Timeouts.expire(nanos);
        break;
      }
    }
    GuardHooks.leave();
    return expired;
  }
}
