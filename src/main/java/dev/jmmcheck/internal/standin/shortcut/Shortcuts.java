package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Exchanger;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;

/**
 * Swaps a new lock or pool of the JDK's for one that waits without a queue.
 *
 * <p><b>Skips:</b> queueing and parking, which multiply the executions a hundredfold.
 *
 * <p><b>Sound because:</b> a thread in a queue looks just like one that has not arrived yet. What
 * parking does to its permit is left to {@link Permits}.
 *
 * <p><b>Guard:</b> a call that could tell the two apart is not overridden. It reaches the JDK's own
 * method, which starts the search again without shortcuts.
 */
public final class Shortcuts {
  /** Marks an object whose inherited state is not kept up. */
  interface Shortcut {}

  private Shortcuts() {}

  public static ReentrantLock of(ReentrantLock made) {
    return FeatureHooks.modelsQueues() ? made : new ShortcutLock(made.isFair());
  }

  public static ReentrantReadWriteLock of(ReentrantReadWriteLock made) {
    return FeatureHooks.modelsQueues() ? made : new ShortcutReadWriteLock(made.isFair());
  }

  public static StampedLock of(StampedLock made) {
    return FeatureHooks.modelsQueues() ? made : new ShortcutStampedLock();
  }

  public static Semaphore of(Semaphore made) {
    return FeatureHooks.modelsQueues()
        ? made
        : new ShortcutSemaphore(made.availablePermits(), made.isFair());
  }

  public static CountDownLatch of(CountDownLatch made) {
    return FeatureHooks.takesShortcuts() ? new ShortcutLatch((int) made.getCount()) : made;
  }

  public static <V> Exchanger<V> of(Exchanger<V> made) {
    return FeatureHooks.takesShortcuts() ? new ShortcutExchanger<>() : made;
  }

  /** A pool on a queue of a kind whose {@code poll} does just what a waiting {@code take} would. */
  public static ThreadPoolExecutor of(ThreadPoolExecutor made) {
    Class<?> queue = made.getQueue().getClass();
    boolean fixed =
        made.getCorePoolSize() == made.getMaximumPoolSize()
            && (queue == LinkedBlockingQueue.class || queue == ArrayBlockingQueue.class);
    return fixed && !FeatureHooks.modelsPools() ? new ShortcutFixedPool(made) : made;
  }

  /** A pool that {@code Executors} has made, whose queue nobody else has. */
  public static ThreadPoolExecutor ofExecutors(ThreadPoolExecutor made) {
    return made.getCorePoolSize() == 0 && !FeatureHooks.modelsPools()
        ? new ShortcutCachedPool(made)
        : of(made);
  }

  /** Is called on entry to the methods of the JDK's own pool. */
  public static void requirePool(Object pool) {
    if (pool instanceof Shortcut) {
      throw giveUpOnPools();
    } else if (FeatureHooks.modelsPools()) {
      var unused = StandInThread.currentThread().pools;
    }
  }

  /** Is called on entry to the methods by which a queue that a pool may have loses elements. */
  public static void beforeRemoval(Object queue) {
    if (FeatureHooks.bypassedPool(queue) instanceof ShortcutPool pool) {
      pool.beforeRemovalByScenario();
    }
  }

  static Error giveUpOnPools() {
    FeatureHooks.requirePools();
    return new LinkageError("a shortcut was taken after they were given up");
  }

  /** Is called on entry to the methods of the JDK's own locks. */
  public static void requireQueue(Object lock) {
    if (lock instanceof Shortcut) {
      FeatureHooks.requireQueues();
    } else if (FeatureHooks.modelsQueues()) {
      // The event tells a replay to do without shortcuts too.
      var unused = StandInThread.currentThread().queues;
    }
  }
}
