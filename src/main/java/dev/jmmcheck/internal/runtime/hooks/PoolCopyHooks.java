package dev.jmmcheck.internal.runtime.hooks;

import dev.jmmcheck.internal.runtime.link.Tasks;
import dev.jmmcheck.internal.runtime.sync.PoolCopies;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How stand-ins reach {@link PoolCopies}, whose methods of the same names say what these do. */
public final class PoolCopyHooks {
  private PoolCopyHooks() {}

  public static boolean wantsPools() {
    return copies().wantsPools();
  }

  public static void takeOver(
      Object pool, int capacity, @Nullable Object shortcut, Object factory) {
    copies().takeOver(pool, capacity, shortcut, factory);
  }

  public static void noteTask(Object pool, Object task, boolean isCallable) {
    copies().noteTask(pool, task, isCallable ? Tasks.CALL : Tasks.RUN);
  }

  public static boolean has(Object poolOrFuture) {
    return copies().has(poolOrFuture);
  }

  public static void start(
      Object pool,
      Object task,
      boolean isCallable,
      Supplier<@Nullable Object> body,
      @Nullable Object future) {
    copies().start(pool, task, isCallable ? Tasks.CALL : Tasks.RUN, body, future);
  }

  public static void noteTimeOut(long nanos) {
    copies().noteTimeOut(nanos);
  }

  public static void await(Object future) {
    copies().await(future);
  }

  public static @Nullable Object resultOf(Object future) {
    return copies().resultOf(future);
  }

  public static boolean isDone(Object future) {
    return copies().isDone(future);
  }

  public static void shutDown(Object pool, boolean stops) {
    copies().shutDown(pool, stops);
  }

  public static boolean isShutDown(Object pool) {
    return copies().isShutDown(pool);
  }

  public static boolean isTerminated(Object pool) {
    return copies().isTerminated(pool);
  }

  public static void awaitTermination(Object pool) {
    copies().awaitTermination(pool);
  }

  private static PoolCopies copies() {
    return Hooks.execution().poolCopies;
  }
}
