package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.time.Timeouts;
import dev.jmmcheck.memory.IntCell;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * A {@code CountDownLatch} whose waiters watch the count.
 *
 * <p><b>Skips:</b> the latch's queue; see {@link Shortcuts}.
 *
 * <p><b>Sound because:</b> all waiters are woken, and no method shows them.
 *
 * <p><b>Guard:</b> none is needed, but for that of {@link Permits}.
 */
// Rewritten code calls the methods that only throw.
@SuppressWarnings("DoNotCallSuggester")
public final class ShortcutLatch {
  private final CountDownLatch owner;
  private final IntCell count;

  ShortcutLatch(CountDownLatch owner, int count) {
    this.owner = owner;
    this.count = new IntCell(count);
  }

  public void giveUp() {
    throw Shortcuts.giveUpOnQueues();
  }

  public void countDown() {
    int left;
    do {
      left = count.getVolatile();
    } while (left > 0 && !count.compareAndSet(left, left - 1));
  }

  public long getCount() {
    return count.getVolatile();
  }

  @Override
  public String toString() {
    return Shortcuts.identify(owner) + "[Count = " + getCount() + "]";
  }

  public void await() throws InterruptedException {
    Permits.beginWait();
    while (true) {
      StandInThread.throwIfInterrupted();
      if (getCount() == 0) {
        return;
      }
      Permits.park();
    }
  }

  public boolean await(long timeout, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(timeout);
    if (Timeouts.isForever(nanos)) {
      await();
      return true;
    }
    Permits.beginWait();
    Timeouts.start(nanos);
    while (Timeouts.isPending()) {
      StandInThread.throwIfInterrupted();
      if (getCount() == 0) {
        return true;
      }
      Permits.park();
    }
    StandInThread.throwIfInterrupted();
    return getCount() == 0
        || (Permits.parksWithin(nanos) && getCount() == 0)
        || Permits.timeOut(nanos);
  }
}
