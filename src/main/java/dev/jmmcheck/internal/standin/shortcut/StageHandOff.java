package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.RefCell;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of a {@code CompletableFuture}'s stack while it has at most one stage. The
 * engine's {@code StageHandOffs} says when that is, and why it is sound. {@code StageRewriter} adds
 * the calls. The stages themselves are the JDK's.
 */
@SuppressWarnings("ReferenceEquality")
public final class StageHandOff {
  private static final String CLOSED = "closed";

  /** It is closed before the result is set, so whoever has seen the result finds it closed. */
  private final RefCell<@Nullable Object> waiting = new RefCell<>();

  private final IntCell hasResult = new IntCell();

  /** A stage that waits for one future, and after that for a second. */
  private record Both(Object stage, Object second) {}

  private StageHandOff() {}

  /** The read tells a replay that the trace has hand-offs. */
  public static boolean isOn() {
    return FeatureHooks.handsStagesOff() && !StandInThread.currentThread().handsOff;
  }

  public static void noteExecutor(@Nullable Executor executor) {
    FeatureHooks.noteStageExecutor(executor != null && isPlainPool(executor));
  }

  public static void attach(Object future) {
    if (FeatureHooks.handsStagesOff()) {
      var handOff = new StageHandOff();
      Intrinsics.labelAs(handOff, future);
      FeatureHooks.attachHandOff(future, handOff);
    }
  }

  /** Is told of a future that has its result before any other thread knows it. */
  public static void closeAtOnce(Object future) {
    if (FeatureHooks.handsStagesOff()) {
      of(future).waiting.setOpaque(CLOSED);
      of(future).hasResult.setRelease(1);
    }
  }

  /** Leaves a stage to a future's completer, or returns false once there is a result. */
  public static boolean offer(Object future, Object stage) {
    boolean left = of(future).leave(stage);
    if (left) {
      FeatureHooks.noteWaitingStage(future);
    }
    return left;
  }

  /** The same for a stage that needs two results. */
  public static boolean offer(Object first, Object second, Object stage) {
    if (first == second || !offer(first, new Both(stage, second))) {
      return offer(second, stage);
    }
    FeatureHooks.noteWaitingStage(second);
    return true;
  }

  /** Is called before a result is set. Returns what has been left to the completer. */
  public static @Nullable Object close(Object future) {
    return isOn() ? of(future).waiting.getAndSet(CLOSED) : CLOSED;
  }

  /** Is called after that. Returns the stage that the completer is to run, if any. */
  public static @Nullable Object takeStage(Object future, @Nullable Object left) {
    if (left == CLOSED) {
      return null;
    }
    of(future).hasResult.setRelease(1);
    if (left instanceof Both both) {
      return of(both.second).leave(both.stage) ? null : both.stage;
    }
    return left;
  }

  private static StageHandOff of(Object future) {
    return (StageHandOff) FeatureHooks.handOffOf(future);
  }

  /** Whether it runs each task on a thread of its own, and no other code of the user's. */
  private static boolean isPlainPool(Executor executor) {
    Class<?> type = executor.getClass();
    return type == StandInForkJoinPool.class
        || (type == ThreadPoolExecutor.class
            && ((ThreadPoolExecutor) executor).getRejectedExecutionHandler().getClass()
                == ThreadPoolExecutor.AbortPolicy.class)
        || switch (Intrinsics.originalName(type)) {
          case "java.util.concurrent.Executors$FinalizableDelegatedExecutorService",
              "java.util.concurrent.Executors$AutoShutdownDelegatedExecutorService" ->
              true;
          default -> false;
        };
  }

  private boolean leave(Object stage) {
    Object found = waiting.compareAndExchange(null, stage);
    if (found == null) {
      return true;
    } else if (found != CLOSED) {
      FeatureHooks.requireStageStacks();
    }
    // The completer is about to set the result, so this wait starves no pool.
    FeatureHooks.noteTaskJoin(true);
    FeatureHooks.noteManagedBlock(true);
    while (hasResult.getAcquire() == 0) {
      // The engine suspends the thread at the head of the loop.
    }
    FeatureHooks.noteManagedBlock(false);
    FeatureHooks.noteTaskJoin(false);
    return false;
  }
}
