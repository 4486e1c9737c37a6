package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.engine.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/** A pool of a fixed size, whose workers poll its queue. */
final class ShortcutFixedPool extends ShortcutPool {
  private final BlockingQueue<Runnable> queue;

  ShortcutFixedPool(ThreadPoolExecutor made) {
    super(made);
    queue = made.getQueue();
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
    while (!stopped) {
      Runnable task = queue.poll();
      if (task != null || (closed && queue.isEmpty())) {
        return task;
      }
    }
    return null;
  }

  @Override
  List<Runnable> drain() {
    List<Runnable> tasks = new ArrayList<>();
    queue.drainTo(tasks);
    return tasks;
  }
}
