package dev.jmmcheck.internal.catalogue.faulty;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.structures.queue.MpscQueue;
import java.util.function.Consumer;

/**
 * A serial executor with a flag in place of the counter. A task is lost if it is added, and its job
 * gives up, between the last look at the queue and the clearing of the flag.
 */
public final class FlagSerialExecutor {
  private final MpscQueue<Runnable> queue = new MpscQueue<>();
  private final IntCell scheduled = new IntCell();
  private final Consumer<Runnable> parent;

  public FlagSerialExecutor(Consumer<Runnable> parent) {
    this.parent = parent;
  }

  public void add(Runnable task) {
    queue.put(task);
    parent.accept(this::run);
  }

  private void run() {
    if (scheduled.compareAndSet(0, 1)) {
      while (!queue.isEmpty()) {
        requireNonNull(queue.poll()).run();
      }
      scheduled.compareAndSet(1, 0);
    }
  }
}
