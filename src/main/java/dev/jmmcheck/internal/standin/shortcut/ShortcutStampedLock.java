package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.memory.IntCell;
import java.util.concurrent.locks.StampedLock;

/**
 * A {@code StampedLock} whose waiters retry the JDK's own tries; see {@link Shortcuts}. There a
 * waiting writer only sometimes holds up a new reader. Here it always does, and if that ends in a
 * deadlock, the JDK's own code decides.
 */
@SuppressWarnings("serial") // Serialisation is refused.
final class ShortcutStampedLock extends StampedLock {
  /** No write to it releases, so it orders nothing that the JDK's code would not. */
  private final IntCell waitingWriters = new IntCell();

  @Override
  public long writeLock() {
    boolean announced = false;
    long stamp;
    while ((stamp = tryWriteLock()) == 0) {
      if (!announced && isReadLocked()) {
        announced = true;
        waitingWriters.getAndAddAcquire(1);
      }
    }
    if (announced) {
      waitingWriters.getAndAddAcquire(-1);
    }
    return stamp;
  }

  @Override
  public long readLock() {
    while (true) {
      if (waitingWriters.getOpaque() > 0) {
        Intrinsics.doubtWait();
      } else {
        long stamp = tryReadLock();
        if (stamp != 0) {
          return stamp;
        }
      }
    }
  }
}
