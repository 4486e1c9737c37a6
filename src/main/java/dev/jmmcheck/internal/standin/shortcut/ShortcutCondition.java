package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.thread.WaitSet;
import dev.jmmcheck.internal.standin.time.SystemCalls;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.util.Date;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;

/**
 * A condition of a {@link ShortcutLock}, on a {@link WaitSet}, where its argument stands. It
 * signals in the order of waiting, as the JDK's does.
 */
@SuppressWarnings("WaitNotInLoop") // The loop is the caller's job.
final class ShortcutCondition implements Condition {
  private final Object mutex;

  ShortcutCondition(Object mutex) {
    this.mutex = mutex;
  }

  @Override
  public void await() throws InterruptedException {
    awaitWithin(Timeouts.FOREVER);
  }

  @Override
  public boolean await(long time, TimeUnit unit) throws InterruptedException {
    return awaitWithin(unit.toNanos(time)) != WaitSet.End.TIMED_OUT;
  }

  @Override
  public void awaitUninterruptibly() {
    WaitSet.awaitSignal(mutex, this, WaitSet.requireOwner(mutex), Timeouts.FOREVER, false);
  }

  @Override
  public long awaitNanos(long nanos) throws InterruptedException {
    return awaitWithin(nanos) == WaitSet.End.SIGNALLED ? nanos - 1 : Math.min(nanos, 0);
  }

  @Override
  @SuppressWarnings("JavaUtilDate") // The interface has it.
  public boolean awaitUntil(Date deadline) throws InterruptedException {
    return await(deadline.getTime() - SystemCalls.currentTimeMillis(), TimeUnit.MILLISECONDS);
  }

  @Override
  public void signal() {
    WaitSet.requireOwner(mutex);
    for (int waiters = Intrinsics.waitSetSize(this); waiters > 0; waiters--) {
      if (WaitSet.signalOne(this, 0)) {
        return;
      }
    }
  }

  @Override
  public void signalAll() {
    WaitSet.signalAll(mutex, this);
  }

  private WaitSet.End awaitWithin(long nanos) throws InterruptedException {
    StandInThread.throwIfInterrupted();
    return WaitSet.await(mutex, this, nanos);
  }
}
