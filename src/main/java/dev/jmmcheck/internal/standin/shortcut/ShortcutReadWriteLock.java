package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.internal.standin.thread.StandInThreadLocal;
import dev.jmmcheck.memory.LongCell;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * A {@code ReentrantReadWriteLock} whose waiters watch one word.
 *
 * <p><b>Skips:</b> the lock's queue; see {@link Shortcuts}.
 *
 * <p><b>Sound because:</b> all that a waiter does to others is kept: a waiting writer holds up new
 * readers, which can be a deadlock.
 *
 * <p><b>Guard:</b> a wait that can be given up, a condition, and a look at another thread's holds
 * reach the JDK's own method.
 */
@SuppressWarnings("serial") // Serialisation is refused.
final class ShortcutReadWriteLock extends ReentrantReadWriteLock implements Shortcuts.Shortcut {
  // The word's decimal digits count, so that a trace can be read.
  private static final long READER = 1;
  private static final long WRITER = 1_000;
  private static final long WAITING_WRITER = 10_000;

  private final LongCell state = new LongCell();
  private final StandInThreadLocal<Holds> holds = new StandInThreadLocal<>();
  private final Reading reading = new Reading();
  private final Writing writing = new Writing();

  /** How often one thread holds each lock. */
  private static final class Holds {
    int reads;
    int writes;
  }

  ShortcutReadWriteLock(boolean fair) {
    super(fair);
  }

  @Override
  public ReadLock readLock() {
    return reading;
  }

  @Override
  public WriteLock writeLock() {
    return writing;
  }

  @Override
  public int getReadHoldCount() {
    return own().reads;
  }

  @Override
  public int getWriteHoldCount() {
    return own().writes;
  }

  @Override
  public boolean isWriteLockedByCurrentThread() {
    return own().writes > 0;
  }

  private Holds own() {
    if (holds.get() == null) {
      holds.set(new Holds());
    }
    return Objects.requireNonNull(holds.get());
  }

  private final class Reading extends ReadLock implements Shortcuts.Shortcut {
    Reading() {
      super(ShortcutReadWriteLock.this);
    }

    @Override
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
    @Override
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

    @Override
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

  private final class Writing extends WriteLock implements Shortcuts.Shortcut {
    Writing() {
      super(ShortcutReadWriteLock.this);
    }

    @Override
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

    @Override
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

    @Override
    public void unlock() {
      Holds own = own();
      if (own.writes == 0) {
        throw new IllegalMonitorStateException();
      }
      if (--own.writes == 0) {
        state.getAndAdd(-WRITER);
      }
    }

    @Override
    public boolean isHeldByCurrentThread() {
      return own().writes > 0;
    }

    @Override
    public int getHoldCount() {
      return own().writes;
    }
  }
}
