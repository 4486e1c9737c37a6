package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.runtime.threads.RunState;
import java.util.BitSet;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Watches for a scenario that could tell that a pool's shortcut shuts down without interrupts.
 *
 * <p><b>Skips:</b> the interrupts that wake the JDK's idle workers, and their waits in the queue.
 *
 * <p><b>Sound because:</b> a worker clears its flag before each task. And one that waits in a queue
 * that another worker has emptied is woken when that worker ends.
 *
 * <p><b>Guard:</b> a thread that looks at its flag after it has left the pool starts the search
 * again with {@link Feature#POOLS}. So does one that takes from the queue of a pool that is shut
 * down, since nothing wakes the workers then, and any other use of a pool's hand-off queue.
 */
public final class QuietShutdowns {
  private final RunState run;
  private final OnDemandFeatures features;
  private final IdentityHashMap<Object, Object> poolsByQueue = new IdentityHashMap<>();
  private final IdentityHashMap<Object, Boolean> handOffsByPool = new IdentityHashMap<>();
  private final BitSet takingForPool = new BitSet();
  private final BitSet formerWorkers = new BitSet();

  public QuietShutdowns(RunState run, OnDemandFeatures features) {
    this.run = run;
    this.features = features;
  }

  public void reset() {
    if (!poolsByQueue.isEmpty()) {
      poolsByQueue.clear();
    }
    if (!handOffsByPool.isEmpty()) {
      handOffsByPool.clear();
    }
    takingForPool.clear();
    formerWorkers.clear();
  }

  public void noteQueue(Object queue, Object pool) {
    poolsByQueue.put(queue, pool);
  }

  /** Is told of each call of a hand-off queue, and of each pool that does without its own. */
  public void noteHandOff(Object queue, boolean byPool) {
    Boolean earlier = handOffsByPool.put(queue, byPool);
    if (earlier != null && (earlier || byPool)) {
      features.require(Feature.POOLS);
    }
  }

  public void noteTakingForPool(boolean begins) {
    takingForPool.set(run.current().id, begins);
  }

  /** The pool that a queue belongs to, unless it is the pool itself that takes from it. */
  public @Nullable Object bypassedPool(Object queue) {
    return poolsByQueue.isEmpty() || takingForPool.get(run.current().id)
        ? null
        : poolsByQueue.get(queue);
  }

  public void noteWorkerExit() {
    formerWorkers.set(run.current().id);
  }

  public void noteLookAtInterrupt() {
    if (!formerWorkers.isEmpty() && formerWorkers.get(run.current().id)) {
      features.requireInSearch(Feature.POOLS);
    }
  }
}
