package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.GuardHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Delayed;
import java.util.concurrent.Exchanger;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.AbstractQueuedLongSynchronizer;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/**
 * Gives a new synchroniser or pool of the JDK's the shortcut that does its work, or null. Each
 * {@code of} is called by a constructor with its arguments, before it has checked them.
 *
 * <p><b>Skips:</b> queueing and parking, which multiply the executions a hundredfold.
 *
 * <p><b>Sound because:</b> a thread in a queue looks just like one that has not arrived yet. What
 * parking does to its permit is left to {@link Permits}.
 *
 * <p><b>Guard:</b> a shortcut lacks the methods that could tell the two apart. Where the order of
 * the waiters matters, a call of one starts the search again with a {@link ShortcutQueue} under the
 * JDK's own rules. A look at the queue starts it again on the JDK's code alone.
 */
public final class Shortcuts {
  private Shortcuts() {}

  public static @Nullable ShortcutLock of(ReentrantLock owner) {
    return of(owner, false);
  }

  public static @Nullable ShortcutLock of(ReentrantLock owner, boolean fair) {
    boolean queues = fair ? keepsWaiters() : FeatureHooks.modelsQueues();
    return queues ? null : namedAfter(owner, new ShortcutLock(fair));
  }

  public static @Nullable ShortcutReadWriteLock of(ReentrantReadWriteLock owner, boolean fair) {
    return keepsWaiters() ? null : namedAfter(owner, new ShortcutReadWriteLock());
  }

  public static ShortcutReadWriteLock.@Nullable Reading of(
      ReentrantReadWriteLock.ReadLock owner, ReentrantReadWriteLock lock) {
    ShortcutReadWriteLock whole = ((Owners.ReadWrite) lock).fieldShortcut();
    return whole == null ? null : whole.new Reading();
  }

  public static ShortcutReadWriteLock.@Nullable Writing of(
      ReentrantReadWriteLock.WriteLock owner, ReentrantReadWriteLock lock) {
    ShortcutReadWriteLock whole = ((Owners.ReadWrite) lock).fieldShortcut();
    return whole == null ? null : whole.new Writing();
  }

  public static @Nullable ShortcutStampedLock of(StampedLock owner) {
    return FeatureHooks.modelsQueues()
        ? null
        : namedAfter(owner, new ShortcutStampedLock((Owners.Stamped) owner));
  }

  public static @Nullable ShortcutSemaphore of(Semaphore owner, int permits) {
    return of(owner, permits, false);
  }

  public static @Nullable ShortcutSemaphore of(Semaphore owner, int permits, boolean fair) {
    return keepsWaiters() ? null : namedAfter(owner, new ShortcutSemaphore(owner, permits, fair));
  }

  public static @Nullable ShortcutLatch of(CountDownLatch owner, int count) {
    return FeatureHooks.takesShortcuts()
        ? namedAfter(owner, new ShortcutLatch(owner, count))
        : null;
  }

  public static <V> @Nullable ShortcutExchanger<V> of(Exchanger<V> owner) {
    return FeatureHooks.takesShortcuts() ? namedAfter(owner, new ShortcutExchanger<V>()) : null;
  }

  public static @Nullable ShortcutQueue of(AbstractQueuedSynchronizer owner) {
    return queueOf((Owners.Synchronizer) owner);
  }

  public static @Nullable ShortcutQueue of(AbstractQueuedLongSynchronizer owner) {
    return queueOf((Owners.Synchronizer) owner);
  }

  public static @Nullable QueuedCondition of(
      AbstractQueuedSynchronizer.ConditionObject owner, AbstractQueuedSynchronizer lock) {
    return conditionOf(owner, (Owners.Synchronizer) lock);
  }

  public static @Nullable QueuedCondition of(
      AbstractQueuedLongSynchronizer.ConditionObject owner, AbstractQueuedLongSynchronizer lock) {
    return conditionOf(owner, (Owners.Synchronizer) lock);
  }

  public static @Nullable ShortcutPool of(
      ThreadPoolExecutor owner,
      int core,
      int maximum,
      long keepAlive,
      @Nullable TimeUnit unit,
      @Nullable BlockingQueue<Runnable> queue,
      ThreadFactory factory,
      RejectedExecutionHandler handler) {
    if (unit == null || queue == null || FeatureHooks.modelsPools()) {
      return null;
    }
    var size = new ShortcutPool.Size(core, maximum, unit.toNanos(keepAlive));
    Class<?> kind = queue.getClass();
    // In these, a poll does just what a waiting take would.
    if (kind == LinkedBlockingQueue.class
        || kind == ArrayBlockingQueue.class
        || kind == LinkedBlockingDeque.class
        || kind == PriorityBlockingQueue.class) {
      return namedAfter(owner, new ShortcutQueuePool(owner, size, queue));
    } else if (kind == SynchronousQueue.class && (keepAlive > 0 || core == maximum)) {
      return namedAfter(owner, new ShortcutHandOffPool(owner, size, queue));
    } else if (owner instanceof ScheduledThreadPoolExecutor && core > 0) {
      return namedAfter(owner, new ShortcutScheduledPool(owner, size, queue));
    }
    return null;
  }

  /** Is called on entry to the methods by which a queue that a pool may have loses elements. */
  public static void beforeRemoval(Object queue) {
    if (FeatureHooks.bypassedPool(queue) instanceof ShortcutPool pool) {
      pool.beforeRemovalByScenario();
    }
  }

  /** Is called as a task enters the queue of a scheduled pool, under the queue's lock. */
  public static void beforeScheduling(Object queue, Object task) {
    if (FeatureHooks.bypassedPool(queue) instanceof ShortcutScheduledPool pool) {
      pool.beforeScheduling((Delayed) task);
    }
  }

  /** Is called before a worker of a scheduled pool waits out a task's delay. */
  public static void beforeWaitingFor(Object task) {
    if (task instanceof RunnableScheduledFuture<?> future && future.isPeriodic()) {
      GuardHooks.expectPeriod();
    }
  }

  /** Is called on entry to the methods of a {@code SynchronousQueue}. */
  public static void beforeHandOff(Object queue) {
    FeatureHooks.noteHandOff(queue, false);
  }

  /** Is called by a thread that arrives at a fair lock, and so is not in its queue itself. */
  public static boolean hasQueuedThreads(AbstractQueuedSynchronizer lock) {
    ShortcutQueue queue = ((Owners.Synchronizer) lock).fieldShortcut();
    return queue == null ? lock.hasQueuedThreads() : queue.hasQueuedPredecessors();
  }

  static Error giveUpOnPools() {
    FeatureHooks.requirePools();
    return givenUp();
  }

  static Error giveUpOnQueues() {
    FeatureHooks.requireQueues();
    return givenUp();
  }

  /** Starts the search again with a {@link ShortcutQueue} wherever the order may matter. */
  static Error requireWaiters() {
    FeatureHooks.requireWaiters();
    return givenUp();
  }

  /** Makes an event that tells a replay to do without the same shortcuts. */
  static void noteOwnLockCode() {
    if (FeatureHooks.modelsQueues()) {
      var unused = StandInThread.currentThread().queues;
    } else if (FeatureHooks.modelsWaiters()) {
      var unused = StandInThread.currentThread().waiters;
    }
  }

  /** What the {@code toString} of {@code Object} gives. */
  static String identify(Object owner) {
    return owner.getClass().getName() + "@" + Integer.toHexString(owner.hashCode());
  }

  private static boolean keepsWaiters() {
    return FeatureHooks.modelsQueues() || FeatureHooks.modelsWaiters();
  }

  private static @Nullable ShortcutQueue queueOf(Owners.Synchronizer owner) {
    boolean ofJdk = Intrinsics.isOfJdkClass(owner);
    return FeatureHooks.modelsQueues() || (ofJdk && !FeatureHooks.modelsWaiters())
        ? null
        : namedAfter(owner, new ShortcutQueue(owner, ofJdk));
  }

  private static @Nullable QueuedCondition conditionOf(Object owner, Owners.Synchronizer lock) {
    ShortcutQueue queue = lock.fieldShortcut();
    return queue == null ? null : namedAfter(owner, new QueuedCondition(queue));
  }

  private static <T> T namedAfter(Object owner, T shortcut) {
    Intrinsics.labelAs(shortcut, owner);
    return shortcut;
  }

  private static Error givenUp() {
    return new LinkageError("a shortcut was taken after it was given up");
  }
}
