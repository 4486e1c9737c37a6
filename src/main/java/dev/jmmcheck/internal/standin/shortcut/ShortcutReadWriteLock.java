package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.internal.standin.thread.StandInThreadLocal;
import dev.jmmcheck.memory.LongCell;
import java.util.Objects;

/**
 * A {@code ReentrantReadWriteLock} whose waiters watch one word.
 *
 * <p><b>Skips:</b> the lock's queue; see {@link Shortcuts}.
 *
 * <p><b>Sound because:</b> all that a waiter does to others is kept: a waiting writer holds up new
 * readers, which can be a deadlock.
 *
 * <p><b>Guard:</b> a wait that can be given up, a condition, and a look at another thread's holds
 * start the search again with a {@link ShortcutQueue}.
 */
// Rewritten code calls the methods that only throw.
@SuppressWarnings("DoNotCallSuggester")
public final class ShortcutReadWriteLock {
  // The word's decimal digits count, so that a trace can be read.
  private static final long READER = 1;
  private static final long WRITER = 1_000;
  private static final long WAITING_WRITER = 10_000;

  private final LongCell state = new LongCell();
  private final StandInThreadLocal<Holds> holds = new StandInThreadLocal<>();

  /** How often one thread holds each lock. */
  private static final class Holds {
    int reads;
    int writes;
  }

  ShortcutReadWriteLock() {}

  public static void noteOwnCode(Object owner) {
    Shortcuts.noteOwnLockCode();
  }

  public void giveUp() {
    throw Shortcuts.requireWaiters();
  }

  public int getReadHoldCount() {
    return own().reads;
  }

  public int getWriteHoldCount() {
    return own().writes;
  }

  public boolean isWriteLockedByCurrentThread() {
    return own().writes > 0;
  }

  private Holds own() {
    if (holds.get() == null) {
      holds.set(new Holds());
    }
    return Objects.requireNonNull(holds.get());
  }

  /** The read lock. */
  public final class Reading {
    Reading() {}

    public static void noteOwnCode(Object owner) {
      Shortcuts.noteOwnLockCode();
    }

    public void giveUp() {
      throw Shortcuts.requireWaiters();
    }

    public void lock() {
      Permits.beginWait();
      Holds own = own();
      while (own.reads == 0) {
        long found = state.getVolatile();
        if (found >= WRITER && own.writes == 0) {
          Permits.park();
        } else if (state.compareAndSet(found, found + READER)) {
          break;
        }
      }
      own.reads++;
    }

    /** As in the JDK, a try takes no notice of waiting writers. */
    public boolean tryLock() {
      Holds own = own();
      while (own.reads == 0) {
        long found = state.getVolatile();
        if (found % WAITING_WRITER >= WRITER && own.writes == 0) {
          return false;
        }
        if (state.compareAndSet(found, found + READER)) {
          break;
        }
      }
      own.reads++;
      return true;
    }

    public void unlock() {
      Holds own = own();
      if (own.reads == 0) {
        throw new IllegalMonitorStateException(
            "attempt to unlock read lock, not locked by current thread");
      }
      if (--own.reads == 0) {
        state.getAndAdd(-READER);
      }
    }
  }

  /** The write lock. */
  public final class Writing {
    Writing() {}

    public static void noteOwnCode(Object owner) {
      Shortcuts.noteOwnLockCode();
    }

    public void giveUp() {
      throw Shortcuts.requireWaiters();
    }

    public void lock() {
      Permits.beginWait();
      Holds own = own();
      long announced = 0;
      while (own.writes == 0) {
        long found = state.getVolatile();
        long holders = found % WAITING_WRITER;
        if (holders == 0) {
          if (state.compareAndSet(found, found - announced + WRITER)) {
            break;
          }
        } else if (holders >= WRITER || announced != 0) {
          Permits.park();
        } else if (state.compareAndSet(found, found + WAITING_WRITER)) {
          announced = WAITING_WRITER;
        }
      }
      own.writes++;
    }

    public boolean tryLock() {
      Holds own = own();
      while (own.writes == 0) {
        long found = state.getVolatile();
        if (found % WAITING_WRITER != 0) {
          return false;
        }
        if (state.compareAndSet(found, found + WRITER)) {
          break;
        }
      }
      own.writes++;
      return true;
    }

    public void unlock() {
      Holds own = own();
      if (own.writes == 0) {
        throw new IllegalMonitorStateException();
      }
      if (--own.writes == 0) {
        state.getAndAdd(-WRITER);
      }
    }

    public boolean isHeldByCurrentThread() {
      return own().writes > 0;
    }

    public int getHoldCount() {
      return own().writes;
    }
  }
}
