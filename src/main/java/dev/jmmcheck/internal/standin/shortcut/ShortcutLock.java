package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;

/**
 * A {@code ReentrantLock} on one of the engine's monitors.
 *
 * <p><b>Skips:</b> the lock's queue; see {@link Shortcuts}.
 *
 * <p><b>Sound because:</b> any order in which a fair lock serves its waiters is an order in which
 * they could have arrived, but for its {@link SignalledWaiters}.
 *
 * <p><b>Guard:</b> a look at the queue or at another thread's hold, and a fair lock's timed try,
 * start the search again. A look at a condition's waiters does so with a {@link QueuedCondition}
 * for each condition.
 */
// Rewritten code calls the methods that only throw.
@SuppressWarnings("DoNotCallSuggester")
public final class ShortcutLock implements QueuedCondition.Lock {
  /** The lock's own monitor is another lock. */
  private final Mutex mutex = new Mutex();

  private final boolean fair;
  private final @Nullable SignalledWaiters signalled;

  /** A thread that misses this write has not heard of any signal either. */
  private boolean hasFairCondition;

  /** The engine knows this class by its name. */
  static final class Mutex {}

  ShortcutLock(boolean fair) {
    this.fair = fair;
    signalled = fair ? new SignalledWaiters() : null;
  }

  public static void noteOwnCode(Object owner) {
    Shortcuts.noteOwnLockCode();
  }

  public void giveUp() {
    throw Shortcuts.giveUpOnQueues();
  }

  public void lock() {
    boolean parks = Permits.beginWait();
    arrive(false);
    if (!parks) {
      Intrinsics.lock(mutex, false);
      return;
    }
    while (!tryLock()) {
      Permits.park();
    }
  }

  public void lockInterruptibly() throws InterruptedException {
    boolean parks = Permits.beginWait();
    StandInThread.throwIfInterrupted();
    if (fair && hasFairCondition) {
      arrive(true);
      StandInThread.throwIfInterrupted();
    }
    if (!parks) {
      if (!Intrinsics.lock(mutex, true)) {
        lockInterruptibly();
      }
      return;
    }
    while (!tryLock()) {
      Permits.park();
      StandInThread.throwIfInterrupted();
    }
  }

  public boolean tryLock() {
    return Intrinsics.tryLock(mutex);
  }

  /** A fair lock may be free and still be refused, for the sake of a thread in its queue. */
  public boolean tryLock(long timeout, TimeUnit unit) throws InterruptedException {
    if (fair) {
      throw Shortcuts.requireWaiters();
    }
    long nanos = unit.toNanos(timeout);
    if (Timeouts.isForever(nanos)) {
      lockInterruptibly();
      return true;
    }
    Permits.beginWait();
    Timeouts.start(nanos);
    while (Timeouts.isPending()) {
      StandInThread.throwIfInterrupted();
      if (tryLock()) {
        return true;
      }
      Permits.park();
    }
    StandInThread.throwIfInterrupted();
    return tryLock() || (Permits.parksWithin(nanos) && tryLock()) || Permits.timeOut(nanos);
  }

  public void unlock() {
    if (!isHeldByCurrentThread()) {
      throw new IllegalMonitorStateException();
    }
    Intrinsics.unlock(mutex);
  }

  public Condition newCondition() {
    if (fair) {
      hasFairCondition = true;
    }
    return fair || FeatureHooks.modelsConditions()
        ? new QueuedCondition(this)
        : new ShortcutCondition(mutex);
  }

  public int getHoldCount() {
    return Intrinsics.monitorHolds(mutex);
  }

  public boolean isHeldByCurrentThread() {
    return getHoldCount() > 0;
  }

  public boolean isLocked() {
    return Intrinsics.isLocked(mutex);
  }

  public @Nullable Thread getOwner() {
    if (isHeldByCurrentThread()) {
      return Thread.currentThread();
    } else if (isLocked()) {
      throw Shortcuts.giveUpOnQueues();
    }
    return null;
  }

  public boolean hasWaiters(Condition condition) {
    return own(condition).hasWaiters();
  }

  public int getWaitQueueLength(Condition condition) {
    return own(condition).getWaitQueueLength();
  }

  public Collection<Thread> getWaitingThreads(Condition condition) {
    return own(condition).getWaitingThreads();
  }

  @Override
  public boolean isHeld() {
    if (!fair) {
      // The event tells a replay which kind of condition to make.
      var unused = StandInThread.currentThread().conditions;
    }
    return isHeldByCurrentThread();
  }

  @Override
  public long leave(Waiter waiter) {
    int holds = getHoldCount();
    Intrinsics.enterWaitSet(mutex, waiter, waiter);
    return holds;
  }

  @Override
  public void admit(Waiter waiter) {
    if (signalled != null) {
      signalled.add(waiter);
    }
  }

  @Override
  public void comeBack(Waiter waiter, long holds, boolean admitted) {
    if (fair && admitted) {
      SignalledWaiters.awaitTurn(waiter);
    } else {
      arrive(false);
    }
    Intrinsics.returnFromWaitSet(mutex, waiter, waiter, (int) holds);
    if (fair && admitted) {
      waiter.served = true;
    }
  }

  private void arrive(boolean interruptible) {
    if (signalled != null && hasFairCondition && !isHeldByCurrentThread()) {
      SignalledWaiters.awaitService(signalled.last(), interruptible);
    }
  }

  private QueuedCondition own(Condition condition) {
    if (Objects.requireNonNull(condition) instanceof ShortcutCondition) {
      FeatureHooks.requireConditions();
    }
    if (condition instanceof QueuedCondition queued && queued.belongsTo(this)) {
      return queued;
    }
    throw Shortcuts.giveUpOnQueues();
  }
}
