package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.engine.Worker;
import dev.jmmcheck.internal.standin.thread.Permits;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ShortcutPool} that grows. An idle worker is either given a task or times out, which are
 * the two ends of the JDK's timed poll.
 */
final class ShortcutCachedPool extends ShortcutPool {
  private static final String IDLE = "idle";

  ShortcutCachedPool(ThreadPoolExecutor made) {
    super(made);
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
    worker.mailbox.setVolatile(IDLE);
    Permits.park();
    return worker.mailbox.getAndSet(null) instanceof Runnable task ? task : null;
  }

  @Override
  boolean hasQueuedTasks() {
    return false;
  }

  @Override
  List<Runnable> drain() {
    return new ArrayList<>();
  }
}
