package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.time.Timeouts;
import dev.jmmcheck.memory.IntCell;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** A {@code CountDownLatch} whose waiters watch the count; see {@link Shortcuts}. */
final class ShortcutLatch extends CountDownLatch {
  private final IntCell count;

  ShortcutLatch(int count) {
    super(count);
    this.count = new IntCell(count);
  }

  @Override
  public void countDown() {
    int left;
    do {
      left = count.getVolatile();
    } while (left > 0 && !count.compareAndSet(left, left - 1));
  }

  @Override
  public long getCount() {
    return count.getVolatile();
  }

  @Override
  public String toString() {
    return "java.util.concurrent.CountDownLatch@"
        + Integer.toHexString(hashCode())
        + "[Count = "
        + getCount()
        + "]";
  }

  @Override
  public void await() throws InterruptedException {
    do {
      StandInThread.throwIfInterrupted();
    } while (getCount() > 0);
  }

  @Override
  public boolean await(long timeout, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(timeout);
    if (Timeouts.isForever(nanos)) {
      await();
      return true;
    }
    StandInThread.throwIfInterrupted();
    return getCount() == 0 || Timeouts.expire(nanos);
  }
}
