package dev.jmmcheck.internal.catalogue.faulty;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;

/** The glibc reader-writer lock with one of the two faults in the logic of its printed listing. */
public final class PrintedGlibcLock {
  private static final int WRITE_PHASE = 1;
  private static final int WRITE_LOCKED = 2;
  private static final int READER = 8;

  private final IntCell readers = new IntCell();
  private final boolean invertedWait;
  private final boolean noHandover;

  /**
   * Makes a lock with the chosen faults.
   *
   * @param invertedWait whether a reader's last loop waits for the write phase
   * @param noHandover whether the last reader tests the whole word, not the reader count
   */
  public PrintedGlibcLock(boolean invertedWait, boolean noHandover) {
    this.invertedWait = invertedWait;
    this.noHandover = noHandover;
  }

  public void readLock() {
    int state = readers.getAndAddAcquire(READER) + READER;
    if ((state & WRITE_PHASE) == 0) {
      return;
    }
    while ((state & (WRITE_PHASE | WRITE_LOCKED)) == WRITE_PHASE) {
      int found = readers.compareAndExchangeAcquire(state, state ^ WRITE_PHASE);
      if (found == state) {
        return;
      }
      state = found;
    }
    int awaited = invertedWait ? WRITE_PHASE : 0;
    Spin.until(() -> (readers.getAcquire() & WRITE_PHASE) == awaited);
  }

  public void readUnlock() {
    int state = readers.getOpaque();
    while (true) {
      int next = state - READER;
      boolean last = noHandover ? next == 0 : next < READER;
      if (last && (next & WRITE_LOCKED) != 0) {
        next |= WRITE_PHASE;
      }
      int found = readers.compareAndExchangeRelease(state, next);
      if (found == state) {
        return;
      }
      state = found;
    }
  }

  public void writeLock() {
    int state = readers.getAndBitwiseOrAcquire(WRITE_LOCKED);
    if ((state & WRITE_LOCKED) != 0) {
      state = succeedOtherWriter();
    }
    state |= WRITE_LOCKED;
    if ((state & WRITE_PHASE) != 0) {
      return;
    }
    while ((state & WRITE_PHASE) == 0 && state < READER) {
      int found = readers.compareAndExchangeAcquire(state, state | WRITE_PHASE);
      if (found == state) {
        return;
      }
      state = found;
    }
    Spin.until(() -> (readers.getAcquire() & WRITE_PHASE) != 0);
  }

  public void writeUnlock() {
    int state = readers.getOpaque();
    while (true) {
      int next = state ^ (state >= READER ? WRITE_LOCKED | WRITE_PHASE : WRITE_LOCKED);
      int found = readers.compareAndExchangeRelease(state, next);
      if (found == state) {
        return;
      }
      state = found;
    }
  }

  private int succeedOtherWriter() {
    int[] replaced = new int[1];
    Spin.until(
        () -> {
          int state = readers.getOpaque();
          if ((state & WRITE_LOCKED) != 0
              || readers.compareAndExchangeAcquire(state, state | WRITE_LOCKED) != state) {
            return false;
          }
          replaced[0] = state;
          return true;
        });
    return replaced[0];
  }
}
