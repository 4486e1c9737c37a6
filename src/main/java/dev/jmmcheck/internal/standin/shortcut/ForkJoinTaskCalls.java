package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.thread.Joins;
import dev.jmmcheck.internal.standin.thread.OwnQueue;
import dev.jmmcheck.internal.standin.thread.TaskPool;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.util.concurrent.CountedCompleter;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of the methods by which {@code ForkJoinTask} and {@code CountedCompleter} reach
 * into a pool. The rest of those classes, with a task's status and result, is the JDK's own code.
 */
// Rewritten code calls the methods that only throw.
@SuppressWarnings("DoNotCallSuggester")
public final class ForkJoinTaskCalls {
  // The flags of JDK 21's wait.
  private static final int INTERRUPTIBLE = 2;
  private static final int TIMED = 4;

  private ForkJoinTaskCalls() {}

  public static <V> ForkJoinTask<V> fork(ForkJoinTask<V> task) {
    TaskPool.current().submit(task);
    return task;
  }

  /** The JDK's first look at the status would double the executions. */
  public static <V> V join(ForkJoinTask<V> task) {
    Joins.await(task);
    return task.join();
  }

  public static void quietlyJoin(ForkJoinTask<?> task) {
    Joins.await(task);
  }

  /** The wait of JDK 17. */
  public static int awaitDone(
      ForkJoinTask<?> task,
      @Nullable ForkJoinPool pool,
      boolean ran,
      boolean interruptible,
      boolean timed,
      long nanos) {
    return Joins.await(task, interruptible, timed ? nanos : Timeouts.FOREVER);
  }

  /** The wait of JDK 21. */
  public static int awaitDone(ForkJoinTask<?> task, int how, long deadline) {
    return awaitDone(task, (how & INTERRUPTIBLE) != 0, (how & TIMED) != 0 ? deadline : 0);
  }

  /** The wait of later JDKs. */
  public static int awaitDone(ForkJoinTask<?> task, boolean interruptible, long deadline) {
    long nanos = deadline == 0 ? Timeouts.FOREVER : deadline - System.nanoTime();
    return Joins.await(task, interruptible, nanos);
  }

  public static void helpComplete(CountedCompleter<?> task, int maxTasks) {
    if (!task.isDone()) {
      OwnQueue.runTowards(task, maxTasks);
    }
  }

  public static boolean tryUnfork(ForkJoinTask<?> task) {
    return OwnQueue.unfork(task);
  }

  public static void helpQuiesce() {
    TaskPool.current().awaitQuiescence(Timeouts.FOREVER, false);
  }

  public static @Nullable ForkJoinPool getPool() {
    FeatureHooks.noteIdentityUse();
    return TaskPool.ofCurrentWorker();
  }

  public static boolean inForkJoinPool() {
    return getPool() != null;
  }

  public static int getQueuedTaskCount() {
    return OwnQueue.size();
  }

  public static int getSurplusQueuedTaskCount() {
    throw notModelled("getSurplusQueuedTaskCount");
  }

  public static ForkJoinTask<?> peekNextLocalTask() {
    throw notModelled("peekNextLocalTask");
  }

  public static ForkJoinTask<?> pollNextLocalTask() {
    throw notModelled("pollNextLocalTask");
  }

  public static ForkJoinTask<?> pollTask() {
    throw notModelled("pollTask");
  }

  public static ForkJoinTask<?> pollSubmission() {
    throw notModelled("pollSubmission");
  }

  private static Error notModelled(String method) {
    return Intrinsics.refuse(
        "java.util.concurrent.ForkJoinTask." + method + " cannot be checked: it is not modelled");
  }
}
