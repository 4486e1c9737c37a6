package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.engine.Worker;
import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.standin.thread.Permits;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ShortcutPool} of a fixed size. Its workers poll the queue, since a worker that waits in
 * {@code take} looks like one that has not come to it yet.
 */
final class ShortcutFixedPool extends ShortcutPool {
  private final BlockingQueue<Runnable> queue;

  ShortcutFixedPool(ThreadPoolExecutor made) {
    super(made);
    queue = made.getQueue();
    FeatureHooks.noteQueue(queue, this);
  }

  @Override
  public BlockingQueue<Runnable> getQueue() {
    return queue;
  }

  @Override
  boolean handOver(Runnable task, @Nullable Worker newest) {
    return queue.offer(task) && !(stopped && queue.remove(task));
  }

  @Override
  @Nullable Runnable nextTask(Worker worker) {
    Permits.beginWait();
    while (!stopped) {
      FeatureHooks.noteTakingForPool(true);
      Runnable task = queue.poll();
      FeatureHooks.noteTakingForPool(false);
      if (task != null || (closed && queue.isEmpty())) {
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
