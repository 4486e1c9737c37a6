package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A {@code ReentrantLock} on one of the engine's monitors.
 *
 * <p><b>Skips:</b> the lock's queue; see {@link Shortcuts}.
 *
 * <p><b>Sound because:</b> any order in which a fair lock serves its waiters is an order in which
 * they could have arrived.
 *
 * <p><b>Guard:</b> a look at the queue or the owner, and a fair lock's timed try or condition,
 * reach the JDK's own method.
 */
@SuppressWarnings("serial") // Serialisation is refused.
final class ShortcutLock extends ReentrantLock implements Shortcuts.Shortcut {
  /** The lock's own monitor is another lock. */
  private final Mutex mutex = new Mutex();

  /** The engine knows this class by its name. */
  static final class Mutex {}

  ShortcutLock(boolean fair) {
    super(fair);
  }

  @Override
  public void lock() {
    if (!Permits.beginWait()) {
      Intrinsics.lock(mutex, false);
      return;
    }
    while (!tryLock()) {
      Permits.park();
    }
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    boolean parks = Permits.beginWait();
    StandInThread.throwIfInterrupted();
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

  @Override
  public boolean tryLock() {
    return Intrinsics.tryLock(mutex);
  }

  /** A fair lock may be free and still be refused, for the sake of a thread in its queue. */
  @Override
  public boolean tryLock(long timeout, TimeUnit unit) throws InterruptedException {
    if (isFair()) {
      return super.tryLock(timeout, unit);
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

  @Override
  public void unlock() {
    if (!isHeldByCurrentThread()) {
      throw new IllegalMonitorStateException();
    }
    Intrinsics.unlock(mutex);
  }

  /** A signal puts a thread in the queue, and so ahead of later ones if the lock is fair. */
  @Override
  public Condition newCondition() {
    return isFair() ? super.newCondition() : new ShortcutCondition(mutex);
  }

  @Override
  public int getHoldCount() {
    return Intrinsics.monitorHolds(mutex);
  }

  @Override
  public boolean isHeldByCurrentThread() {
    return getHoldCount() > 0;
  }

  @Override
  public boolean isLocked() {
    return Intrinsics.isLocked(mutex);
  }
}
