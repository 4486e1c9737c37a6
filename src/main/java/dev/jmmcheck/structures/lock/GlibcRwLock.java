package dev.jmmcheck.structures.lock;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;

/**
 * A reader-writer lock with read and write phases, after glibc's pthread_rwlock without its
 * futexes. It prefers readers and is not reentrant for writers. Only a holder may unlock it.
 *
 * <p>It follows the listing in Paradis, "Verifying weak memory programs in the Viper ecosystem",
 * with three repairs, each marked where it is made.
 */
public final class GlibcRwLock {
  private static final int WRITE_PHASE = 1;
  private static final int WRITE_LOCKED = 2;
  private static final int READER = 8;

  /** The phase, whether a writer holds or wants the lock, and how many readers hold or want it. */
  private final IntCell readers = new IntCell();

  /** Makes a lock that nobody holds. */
  public GlibcRwLock() {}

  /** Takes the lock for reading, waiting until no writer holds it. */
  public void readLock() {
    // Pairs with writeUnlock.
    int state = readers.getAndAddAcquire(READER) + READER;
    if ((state & WRITE_PHASE) == 0) {
      return;
    }
    while ((state & (WRITE_PHASE | WRITE_LOCKED)) == WRITE_PHASE) {
      // No writer is left to end its phase. Pairs with writeUnlock.
      int found = readers.compareAndExchangeAcquire(state, state ^ WRITE_PHASE);
      if (found == state) {
        return;
      }
      state = found;
    }
    Spin.until(this::inReadPhase); // Repair: the listing waits for the write phase.
  }

  /** Gives up the lock after reading. */
  public void readUnlock() {
    int state = readers.getOpaque();
    while (true) {
      int next = state - READER;
      // Repair: the listing compares the whole word with 0, and so never hands over to a writer.
      if (next < READER && (next & WRITE_LOCKED) != 0) {
        next |= WRITE_PHASE;
      }
      // Pairs with the acquires of writeLock: the reads are over before the writer begins.
      int found = readers.compareAndExchangeRelease(state, next);
      if (found == state) {
        return;
      }
      state = found;
    }
  }

  /** Takes the lock for writing, waiting until nobody else holds it. */
  public void writeLock() {
    // Pairs with writeUnlock and readUnlock.
    int state = readers.getAndBitwiseOrAcquire(WRITE_LOCKED);
    if ((state & WRITE_LOCKED) != 0) {
      state = succeedOtherWriter();
    }
    state |= WRITE_LOCKED;
    if ((state & WRITE_PHASE) != 0) {
      return;
    }
    while ((state & WRITE_PHASE) == 0 && state < READER) {
      // No reader is left to end its phase. Pairs with readUnlock.
      int found = readers.compareAndExchangeAcquire(state, state | WRITE_PHASE);
      if (found == state) {
        return;
      }
      state = found;
    }
    Spin.until(this::inWritePhase);
  }

  /** Gives up the lock after writing. */
  public void writeUnlock() {
    int state = readers.getOpaque();
    while (true) {
      int next = state ^ WRITE_LOCKED;
      if (state >= READER) {
        next ^= WRITE_PHASE;
      }
      // Pairs with the acquires of readLock and writeLock.
      int found = readers.compareAndExchangeRelease(state, next);
      if (found == state) {
        return;
      }
      state = found;
    }
  }

  /** Waits to become the one writer, and returns the state in which that happened. */
  private int succeedOtherWriter() {
    int[] replaced = new int[1];
    Spin.until(
        () -> {
          int state = readers.getOpaque();
          // Pairs with writeUnlock and readUnlock.
          if ((state & WRITE_LOCKED) != 0
              || readers.compareAndExchangeAcquire(state, state | WRITE_LOCKED) != state) {
            return false;
          }
          replaced[0] = state;
          return true;
        });
    return replaced[0];
  }

  private boolean inReadPhase() {
    // Pairs with writeUnlock.
    return (readers.getAcquire() & WRITE_PHASE) == 0;
  }

  private boolean inWritePhase() {
    // Pairs with readUnlock. Repair: the listing's load is relaxed.
    return (readers.getAcquire() & WRITE_PHASE) != 0;
  }
}
