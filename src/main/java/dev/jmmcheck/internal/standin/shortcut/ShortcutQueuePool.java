package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.standin.thread.Permits;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ShortcutPool} whose tasks wait in a queue. Its workers poll the queue, since a worker
 * that waits in {@code take} looks like one that has not come to it yet.
 */
final class ShortcutQueuePool extends ShortcutPool {
  private final BlockingQueue<Runnable> queue;
  private final boolean countsWorkers;

  ShortcutQueuePool(ThreadPoolExecutor owner, Size size, BlockingQueue<Runnable> queue) {
    super(owner, size);
    this.queue = queue;
    // A pool grows beyond its core only when its queue is full.
    countsWorkers =
        size.core() == 0
            || (size.core() < size.maximum() && queue.remainingCapacity() < Integer.MAX_VALUE);
    FeatureHooks.noteQueue(queue, this);
  }

  @Override
  boolean countsWorkers() {
    return countsWorkers;
  }

  @Override
  boolean hasWatchedQueue() {
    return queue instanceof LinkedBlockingQueue;
  }

  @Override
  boolean queuesTasks() {
    return true;
  }

  @Override
  boolean removeFromQueue(Runnable task) {
    return queue.remove(task);
  }

  @Override
  boolean handOver(Runnable task, @Nullable Worker newest) {
    return queue.offer(task) && !(stopped && queue.remove(task));
  }

  @Override
  @Nullable Runnable nextTask(Worker worker) {
    Permits.beginWait();
    while (!stopped) {
      int workers = worker.countIfTimed();
      FeatureHooks.noteTakingForPool(true);
      Runnable task = queue.poll();
      FeatureHooks.noteTakingForPool(false);
      if (task != null || (closed && queue.isEmpty()) || (workers > 0 && worker.retire(workers))) {
        return task;
      }
      Permits.park();
    }
    return null;
  }

  @Override
  boolean hasQueuedTasks() {
    return !queue.isEmpty();
  }

  @Override
  List<Runnable> drain() {
    List<Runnable> tasks = new ArrayList<>();
    queue.drainTo(tasks);
    return tasks;
  }
}
