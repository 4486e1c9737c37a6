package dev.jmmcheck.internal.catalogue.faulty;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.structures.queue.MpscQueue;
import java.util.function.Consumer;

/**
 * A serial executor that trusts its counter: it expects a task at every dequeue. The increment does
 * not release and the decrement does not acquire, so a task may be counted and not yet visible.
 */
public final class NonblockingSerialExecutor {
  private final MpscQueue<Runnable> queue = new MpscQueue<>();
  private final IntCell scheduled = new IntCell();
  private final Consumer<Runnable> parent;

  public NonblockingSerialExecutor(Consumer<Runnable> parent) {
    this.parent = parent;
  }

  public void add(Runnable task) {
    queue.put(task);
    parent.accept(this::run);
  }

  private void run() {
    if (scheduled.getAndAddAcquire(1) > 0) {
      return;
    }
    do {
      Runnable task = queue.poll();
      if (task == null) {
        throw new AssertionError("the queue is empty at a dequeue");
      }
      task.run();
    } while (scheduled.getAndAddRelease(-1) > 1);
  }
}
