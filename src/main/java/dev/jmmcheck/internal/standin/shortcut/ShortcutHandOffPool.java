package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ShortcutPool} on a {@code SynchronousQueue}, which nobody else may use. An idle worker
 * is either given a task or times out, which are the two ends of the JDK's timed poll.
 */
final class ShortcutHandOffPool extends ShortcutPool {
  private static final String IDLE = "idle";

  ShortcutHandOffPool(ThreadPoolExecutor owner, Size size, Object queue) {
    super(owner, size);
    FeatureHooks.noteHandOff(queue, true);
  }

  @Override
  boolean countsWorkers() {
    return size.core() < size.maximum() && !growsFreely();
  }

  @Override
  boolean hasWatchedQueue() {
    return true;
  }

  @Override
  boolean queuesTasks() {
    return false;
  }

  @Override
  boolean removeFromQueue(Runnable task) {
    return false;
  }

  @Override
  boolean handOver(Runnable task, @Nullable Worker newest) {
    for (Worker worker = newest; worker != null; worker = worker.older) {
      if (worker.mailbox.compareAndSet(IDLE, task)) {
        return true;
      }
    }
    return false;
  }

  @Override
  @Nullable Runnable nextTask(Worker worker) {
    Permits.beginWait();
    int workers = worker.countIfTimed();
    boolean timed = growsFreely() || workers > 0;
    worker.mailbox.setVolatile(IDLE);
    do {
      Permits.park();
    } while (!timed && !(worker.mailbox.getVolatile() instanceof Runnable) && !closed);
    if (worker.mailbox.getAndSet(null) instanceof Runnable task) {
      return task;
    }
    return workers == 0 || worker.retire(workers) ? null : nextTask(worker);
  }

  @Override
  boolean hasQueuedTasks() {
    return false;
  }

  @Override
  List<Runnable> drain() {
    return new ArrayList<>();
  }

  @Override
  boolean growsFreely() {
    return size.core() == 0
        && size.maximum() == Integer.MAX_VALUE
        && !Timeouts.isForever(size.keepAlive());
  }
}
