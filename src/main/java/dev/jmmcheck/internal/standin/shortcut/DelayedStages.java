package dev.jmmcheck.internal.standin.shortcut;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;

/**
 * The one thread that runs a {@code CompletableFuture}'s time-outs and delays on JDK 25, where it
 * belongs to the common pool. Older JDKs have a scheduled pool like this for them.
 */
public final class DelayedStages {
  private static final ScheduledThreadPoolExecutor TIMER = newTimer();

  private DelayedStages() {}

  public static void arrangeTimeout(CompletableFuture<?> future, long nanos, Runnable onTimeOut) {
    if (!future.isDone()) {
      Future<?> timer = TIMER.schedule(onTimeOut, nanos, NANOSECONDS);
      var unused = future.whenComplete((value, thrown) -> timer.cancel(false));
    }
  }

  public static void execute(long nanos, Executor executor, Runnable task) {
    var unused = TIMER.schedule(() -> executor.execute(task), nanos, NANOSECONDS);
  }

  private static ScheduledThreadPoolExecutor newTimer() {
    var timer = new ScheduledThreadPoolExecutor(1, DelayedStages::newThread);
    timer.setRemoveOnCancelPolicy(true);
    return timer;
  }

  private static Thread newThread(Runnable body) {
    var thread = new Thread(body, "ForkJoinPool.commonPool-delayScheduler");
    thread.setDaemon(true);
    return thread;
  }
}
