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
 * <p><b>Guard:</b> a wait for several permits, a fair timed try and a look at the queue reach the
 * JDK's own method.
 */
@SuppressWarnings("serial") // Serialisation is refused.
final class ShortcutSemaphore extends Semaphore implements Shortcuts.Shortcut {
  private final IntCell permits;

  ShortcutSemaphore(int permits, boolean fair) {
    super(permits, fair);
    this.permits = new IntCell(permits);
  }

  @Override
  public void acquire() throws InterruptedException {
    Permits.beginWait();
    do {
      StandInThread.throwIfInterrupted();
    } while (!takeOrPark());
  }

  @Override
  public void acquire(int wanted) throws InterruptedException {
    if (wanted == 1) {
      acquire();
    } else {
      super.acquire(wanted);
    }
  }

  @Override
  public void acquireUninterruptibly() {
    Permits.beginWait();
    while (!takeOrPark()) {
      // The engine suspends the thread at the head of the loop.
    }
  }

  @Override
  public boolean tryAcquire() {
    return tryAcquire(1);
  }

  @Override
  public boolean tryAcquire(int wanted) {
    requireNotNegative(wanted);
    while (true) {
      int available = permits.getVolatile();
      if (available < wanted || permits.compareAndSet(available, available - wanted)) {
        return available >= wanted;
      }
    }
  }

  @Override
  public boolean tryAcquire(long timeout, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(timeout);
    if (isFair() || Timeouts.isForever(nanos)) {
      return super.tryAcquire(timeout, unit);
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

  @Override
  public void release() {
    release(1);
  }

  @Override
  public void release(int count) {
    requireNotNegative(count);
    if (permits.getAndAdd(count) > Integer.MAX_VALUE - count) {
      // The JDK's own code knows what to throw.
      super.release(count);
    }
  }

  @Override
  public int availablePermits() {
    return permits.getVolatile();
  }

  private boolean takeOrPark() {
    int available = permits.getVolatile();
    if (available <= 0) {
      Permits.park();
    }
    return available > 0 && permits.compareAndSet(available, available - 1);
  }

  private static void requireNotNegative(int count) {
    if (count < 0) {
      throw new IllegalArgumentException();
    }
  }
}
