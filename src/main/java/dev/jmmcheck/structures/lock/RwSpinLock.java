package dev.jmmcheck.structures.lock;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;

/**
 * A reader-writer lock in one word, after Folly's RWSpinLock. It is neither fair nor reentrant, and
 * only a holder may unlock it.
 */
public final class RwSpinLock {
  private static final int WRITER = 1;
  private static final int READER = 4;

  /** The writer bit, and the number of readers that hold the lock or are trying to. */
  private final IntCell bits = new IntCell();

  /** Makes a lock that nobody holds. */
  public RwSpinLock() {}

  /** Takes the lock for writing, waiting until nobody else holds it. */
  public void lock() {
    Spin.until(this::tryLock);
  }

  /** Takes the lock for writing, unless another thread holds it or is trying to read. */
  public boolean tryLock() {
    // Pairs with unlock and unlockShared.
    return bits.compareAndSet(0, WRITER);
  }

  /** Gives up the lock after writing. */
  public void unlock() {
    // Pairs with tryLock and tryLockShared. Not a store, as readers may be counted in the word.
    bits.getAndBitwiseAndRelease(~WRITER);
  }

  /** Turns the write lock into a read lock, with no writer in between. */
  public void downgrade() {
    // Pairs with nothing new: the caller is already after every earlier holder.
    bits.getAndAddAcquire(READER);
    unlock();
  }

  /** Takes the lock for reading, waiting until no writer holds it. */
  public void lockShared() {
    while (!tryLockShared()) {
      // A failed try writes the word, and would keep writers out. So wait by only looking.
      Spin.until(() -> (bits.getOpaque() & WRITER) == 0);
    }
  }

  /** Takes the lock for reading, unless a writer holds it. */
  public boolean tryLockShared() {
    // Pairs with unlock.
    if ((bits.getAndAddAcquire(READER) & WRITER) == 0) {
      return true;
    }
    backOut();
    return false;
  }

  /** Gives up the lock after reading. */
  public void unlockShared() {
    // Pairs with tryLock: the reads are over before the next writer begins.
    bits.getAndAddRelease(-READER);
  }

  private void backOut() {
    // Has nothing to publish. Java has no weaker atomic addition.
    bits.getAndAddRelease(-READER);
  }
}
