package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.engine.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/** A pool that grows. An idle worker is either given a task or times out. */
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
    worker.mailbox.setVolatile(IDLE);
    return worker.mailbox.getAndSet(null) instanceof Runnable task ? task : null;
  }

  @Override
  List<Runnable> drain() {
    return new ArrayList<>();
  }
}
