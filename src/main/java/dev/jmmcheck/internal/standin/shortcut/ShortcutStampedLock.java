package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.memory.IntCell;

/**
 * A {@code StampedLock} whose waiters retry the JDK's own tries.
 *
 * <p><b>Skips:</b> the lock's queue; see {@link Shortcuts}.
 *
 * <p><b>Sound because:</b> in the JDK's, a waiting writer sometimes holds up a new reader. Here it
 * always does, and a reader that passes it looks like one that came first.
 *
 * <p><b>Guard:</b> if a reader that is held up ends in a deadlock, the JDK's own code decides.
 */
public final class ShortcutStampedLock {
  private final Owners.Stamped owner;

  /** No write to it releases, so it orders nothing that the JDK's code would not. */
  private final IntCell waitingWriters = new IntCell();

  ShortcutStampedLock(Owners.Stamped owner) {
    this.owner = owner;
  }

  public static void noteOwnCode(Object owner) {
    if (FeatureHooks.modelsQueues()) {
      Shortcuts.noteOwnLockCode();
    }
  }

  public long writeLock() {
    Permits.beginWait();
    boolean announced = false;
    long stamp;
    while ((stamp = owner.ownTryWriteLock()) == 0) {
      if (!announced && owner.ownIsReadLocked()) {
        announced = true;
        waitingWriters.getAndAddAcquire(1);
      }
      Permits.park();
    }
    if (announced) {
      waitingWriters.getAndAddAcquire(-1);
    }
    return stamp;
  }

  public long readLock() {
    Permits.beginWait();
    while (true) {
      if (waitingWriters.getOpaque() > 0) {
        FeatureHooks.doubtWait();
      } else {
        long stamp = owner.ownTryReadLock();
        if (stamp != 0) {
          return stamp;
        }
        Permits.park();
      }
    }
  }
}
