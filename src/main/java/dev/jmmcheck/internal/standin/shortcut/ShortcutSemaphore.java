package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.time.Timeouts;
import dev.jmmcheck.memory.IntCell;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * A {@code Semaphore} whose waiters watch the count.
 *
 * <p><b>Skips:</b> the semaphore's queue; see {@link Shortcuts}.
 *
 * <p><b>Sound because:</b> a waiter for one permit holds up nobody who could have one.
 *
 * <p><b>Guard:</b> a wait for several permits, a fair timed try and a look at the queue start the
 * search again with a {@link ShortcutQueue}.
 */
// Rewritten code calls the methods that only throw.
@SuppressWarnings("DoNotCallSuggester")
public final class ShortcutSemaphore {
  private final Semaphore owner;
  private final boolean fair;
  private final IntCell permits;

  ShortcutSemaphore(Semaphore owner, int permits, boolean fair) {
    this.owner = owner;
    this.fair = fair;
    this.permits = new IntCell(permits);
  }

  public static void noteOwnCode(Object owner) {
    Shortcuts.noteOwnLockCode();
  }

  public void giveUp() {
    throw Shortcuts.requireWaiters();
  }

  public void acquire() throws InterruptedException {
    Permits.beginWait();
    do {
      StandInThread.throwIfInterrupted();
    } while (!takeOrPark());
  }

  public void acquire(int wanted) throws InterruptedException {
    requireOne(wanted);
    acquire();
  }

  public void acquireUninterruptibly() {
    Permits.beginWait();
    while (!takeOrPark()) {
      // The engine suspends the thread at the head of the loop.
    }
  }

  public void acquireUninterruptibly(int wanted) {
    requireOne(wanted);
    acquireUninterruptibly();
  }

  public boolean tryAcquire() {
    return tryAcquire(1);
  }

  public boolean tryAcquire(int wanted) {
    requireNotNegative(wanted);
    while (true) {
      int available = permits.getVolatile();
      if (available < wanted || permits.compareAndSet(available, available - wanted)) {
        return available >= wanted;
      }
    }
  }

  public boolean tryAcquire(long timeout, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(timeout);
    if (Timeouts.isForever(nanos)) {
      acquire();
      return true;
    } else if (fair) {
      throw Shortcuts.requireWaiters();
    }
    Permits.beginWait();
    Timeouts.start(nanos);
    while (Timeouts.isPending()) {
      StandInThread.throwIfInterrupted();
      if (tryAcquire()) {
        return true;
      }
      Permits.park();
    }
    StandInThread.throwIfInterrupted();
    return tryAcquire() || (Permits.parksWithin(nanos) && tryAcquire()) || Permits.timeOut(nanos);
  }

  public boolean tryAcquire(int wanted, long timeout, TimeUnit unit) throws InterruptedException {
    requireOne(wanted);
    return tryAcquire(timeout, unit);
  }

  public void release() {
    release(1);
  }

  public void release(int count) {
    requireNotNegative(count);
    if (permits.getAndAdd(count) > Integer.MAX_VALUE - count) {
      // The JDK's own code knows what to throw.
      throw Shortcuts.requireWaiters();
    }
  }

  public int availablePermits() {
    return permits.getVolatile();
  }

  public int drainPermits() {
    while (true) {
      int available = permits.getVolatile();
      if (available == 0 || permits.compareAndSet(available, 0)) {
        return available;
      }
    }
  }

  public void reducePermits(int count) {
    requireNotNegative(count);
    if (permits.getAndAdd(-count) < Integer.MIN_VALUE + count) {
      throw Shortcuts.requireWaiters();
    }
  }

  @Override
  public String toString() {
    return Shortcuts.identify(owner) + "[Permits = " + availablePermits() + "]";
  }

  private boolean takeOrPark() {
    int available = permits.getVolatile();
    if (available <= 0) {
      Permits.park();
    }
    return available > 0 && permits.compareAndSet(available, available - 1);
  }

  private static void requireOne(int wanted) {
    if (wanted != 1) {
      throw Shortcuts.requireWaiters();
    }
  }

  private static void requireNotNegative(int count) {
    if (count < 0) {
      throw new IllegalArgumentException();
    }
  }
}
