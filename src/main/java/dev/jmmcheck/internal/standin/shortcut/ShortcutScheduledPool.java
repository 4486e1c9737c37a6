package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Delayed;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The {@link ShortcutPool} under a {@code ScheduledThreadPoolExecutor}, whose own code still
 * schedules, orders, cancels and repeats the tasks.
 *
 * <p><b>Skips:</b> the signals by which idle workers choose the one that waits for the next task.
 *
 * <p><b>Sound because:</b> any of them can be that one. It lets the task's delay pass, and then
 * looks at the queue again: at once, while the engine's {@code PromptTimers} allows that.
 *
 * <p><b>Guard:</b> a task that enters the queue after a shutdown, or a worker that is added then,
 * races with the pool's end. Either starts the search again on the JDK's own code. A periodic task
 * that a worker puts back does not: the pool cannot end before that worker, which takes the task
 * out again.
 */
final class ShortcutScheduledPool extends ShortcutPool {
  private final BlockingQueue<Runnable> queue;

  /** Is written under the queue's lock, and lets an idle worker wait and end without that. */
  private volatile boolean mayHaveTasks;

  ShortcutScheduledPool(ThreadPoolExecutor owner, Size size, BlockingQueue<Runnable> queue) {
    super(owner, size);
    this.queue = queue;
    FeatureHooks.noteQueue(queue, this);
  }

  /** As in the JDK, the pool cannot end until the tasks that it drops have been cancelled. */
  @Override
  public void shutdown() {
    synchronized (mainLock) {
      count(1, true);
      if (!((ScheduledThreadPoolExecutor) owner)
          .getExecuteExistingDelayedTasksAfterShutdownPolicy()) {
        FeatureHooks.noteUseOfTime();
      }
      FeatureHooks.noteTakingForPool(true);
      try {
        hooks.virtualOnShutdown();
      } finally {
        FeatureHooks.noteTakingForPool(false);
        count(-1, true);
      }
    }
    tryTerminate();
  }

  @Override
  public List<Runnable> shutdownNow() {
    List<Runnable> tasks;
    synchronized (mainLock) {
      tasks = stop();
    }
    tryTerminate();
    return tasks;
  }

  /** A task is in the queue before the first worker is made for it. */
  @Override
  boolean hasRunOut() {
    return super.hasRunOut() && !(mayHaveTasks && hasQueuedTasks());
  }

  @Override
  void beforeRemovalByScenario() {
    FeatureHooks.noteDisplacement();
    super.beforeRemovalByScenario();
  }

  void beforeScheduling(Delayed task) {
    if (isShutdown() && !isTakenBackByWorker(task)) {
      throw Shortcuts.giveUpOnPools();
    }
    FeatureHooks.noteUseOfTime();
    if (queue.peek() instanceof Delayed first && task.compareTo(first) < 0) {
      FeatureHooks.noteDisplacement();
    }
    if (!mayHaveTasks) {
      mayHaveTasks = true;
    }
  }

  private boolean isTakenBackByWorker(Delayed task) {
    return task instanceof RunnableScheduledFuture<?> future
        && future.isPeriodic()
        && !((ScheduledThreadPoolExecutor) owner)
            .getContinueExistingPeriodicTasksAfterShutdownPolicy()
        && isCalledByWorker();
  }

  @Override
  @Nullable Runnable nextTask(Worker worker) {
    Permits.beginWait();
    ReentrantLock lock = ((Owners.TimerQueue) queue).fieldLock();
    while (!stopped) {
      if (!mayHaveTasks) {
        if (closed && !mayHaveTasks) {
          return null;
        }
        Permits.park();
        continue;
      }
      long delay = 0;
      Runnable first;
      lock.lock();
      FeatureHooks.noteTakingForPool(true);
      try {
        Runnable due = queue.poll();
        if (due == null && queue.peek() instanceof Delayed next) {
          delay = next.getDelay(TimeUnit.NANOSECONDS);
          due = beginsAndEnds(next, delay) ? queue.poll() : null;
        }
        first = queue.peek();
        if (due != null && first == null) {
          mayHaveTasks = false;
        }
        if (due != null || (first == null && closed)) {
          return due;
        }
      } finally {
        FeatureHooks.noteTakingForPool(false);
        lock.unlock();
      }
      if (first != null) {
        return nextTaskAfter(first, delay, worker);
      }
      Permits.park();
    }
    return null;
  }

  /** Begins to wait out a delay, and says whether that has been done in one step. */
  private static boolean beginsAndEnds(Delayed task, long delay) {
    if (Timeouts.isForever(delay)) {
      throw Shortcuts.giveUpOnPools();
    }
    Shortcuts.beforeWaitingFor(task);
    Timeouts.start(delay);
    boolean prompt =
        !Timeouts.isPending()
            && !(FeatureHooks.modelsDelays() && !StandInThread.currentThread().delays);
    if (prompt) {
      pass(delay);
    }
    return prompt;
  }

  /** This is no further round of the loop, which the engine would take for a repetition. */
  @SuppressWarnings("ReferenceEquality")
  private @Nullable Runnable nextTaskAfter(Runnable first, long delay, Worker worker) {
    while (Timeouts.isPending()) {
      if (stopped || queue.peek() != first) {
        Timeouts.start(0);
        return nextTask(worker);
      }
      Permits.park();
    }
    pass(delay);
    return nextTask(worker);
  }

  private static void pass(long delay) {
    Permits.parkUntilTimeOut(delay);
    Intrinsics.passTime(delay);
  }

  /** The JDK's class overrides the {@code execute} that would call this. */
  @Override
  boolean handOver(Runnable task, @Nullable Worker newest) {
    throw Shortcuts.giveUpOnPools();
  }

  @Override
  boolean countsWorkers() {
    return false;
  }

  @Override
  boolean keepsVacancies() {
    return false;
  }

  @Override
  boolean queuesTasks() {
    return true;
  }

  @Override
  boolean removeFromQueue(Runnable task) {
    FeatureHooks.noteDisplacement();
    return queue.remove(task);
  }

  @Override
  boolean hasQueuedTasks() {
    return !queue.isEmpty();
  }

  @Override
  List<Runnable> drain() {
    return hooks.ownDrainQueue();
  }
}
