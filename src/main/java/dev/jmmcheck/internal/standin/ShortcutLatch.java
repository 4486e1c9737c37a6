package dev.jmmcheck.internal.standin;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** A {@code CountDownLatch} whose waiters watch the count; see {@link Shortcuts}. */
final class ShortcutLatch extends CountDownLatch {
  ShortcutLatch(int count) {
    super(count);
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
