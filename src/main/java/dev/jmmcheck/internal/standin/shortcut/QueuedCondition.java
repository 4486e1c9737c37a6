package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.shortcut.Waiter.Line;
import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.thread.Workers;
import dev.jmmcheck.internal.standin.time.SystemCalls;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;

/**
 * A condition whose waiters can be counted, and which hands those that it signals to its lock's
 * queue. A signal races with a time-out or an interrupt for one compare-and-set, as in the JDK.
 *
 * <p><b>Skips:</b> parking, and the rounds of a timed wait before its last.
 *
 * <p><b>Sound because:</b> those rounds change nothing, and the last may come at any time.
 *
 * <p><b>Guard:</b> none is needed, but for those of its lock and of {@link Permits}.
 */
// Rewritten code calls these methods, and has the loops around them.
@SuppressWarnings({"DoNotCallSuggester", "WaitNotInLoop"})
public final class QueuedCondition implements Condition {
  private static final int WAITING = 0;
  private static final int SIGNALLED = 1;
  private static final int CANCELLED = 2;

  private final Lock lock;

  /** The lock guards this. */
  private @Nullable Line waiters;

  /** What a condition needs of its lock. */
  interface Lock {
    boolean isHeld();

    /** Gives up every hold, and returns what {@link #comeBack} needs to take them again. */
    long leave(Waiter waiter);

    /** Puts a waiter that has been signalled in the lock's queue. */
    void admit(Waiter waiter);

    void comeBack(Waiter waiter, long holds, boolean admitted);
  }

  QueuedCondition(Lock lock) {
    this.lock = lock;
  }

  public void giveUp() {
    throw Shortcuts.giveUpOnQueues();
  }

  @Override
  public void await() throws InterruptedException {
    await(Timeouts.FOREVER, TimeUnit.NANOSECONDS);
  }

  @Override
  public boolean await(long time, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(time);
    StandInThread.throwIfInterrupted();
    return awaitSignal(nanos, true);
  }

  @Override
  public void awaitUninterruptibly() {
    try {
      awaitSignal(Timeouts.FOREVER, false);
    } catch (InterruptedException e) {
      throw new IllegalStateException("the wait takes no notice of interrupts", e);
    }
  }

  @Override
  public long awaitNanos(long nanos) throws InterruptedException {
    if (!await(nanos, TimeUnit.NANOSECONDS) || nanos <= 0) {
      return Math.min(nanos, 0);
    }
    if (ShortcutQueue.mayExpire(nanos)
        && Intrinsics.choose(2, "wait returns after its deadline") == 1) {
      Permits.timeOut(nanos);
      return 0;
    }
    return nanos - 1;
  }

  @Override
  @SuppressWarnings("JavaUtilDate") // The interface has it.
  public boolean awaitUntil(Date deadline) throws InterruptedException {
    return await(deadline.getTime() - SystemCalls.currentTimeMillis(), TimeUnit.MILLISECONDS);
  }

  @Override
  public void signal() {
    signal(false);
  }

  @Override
  public void signalAll() {
    signal(true);
  }

  public boolean hasWaiters() {
    requireHeld();
    for (Line line = waiters; line != null; line = line.rest()) {
      if (line.first().outcome.getVolatile() == WAITING) {
        return true;
      }
    }
    return false;
  }

  public int getWaitQueueLength() {
    return getWaitingThreads().size();
  }

  public Collection<Thread> getWaitingThreads() {
    requireHeld();
    List<Thread> threads = new ArrayList<>();
    for (Line line = waiters; line != null; line = line.rest()) {
      if (line.first().outcome.getVolatile() == WAITING) {
        threads.add(line.first().thread);
      }
    }
    return threads;
  }

  @SuppressWarnings("ReferenceEquality")
  boolean belongsTo(Lock other) {
    return lock == other;
  }

  private void signal(boolean all) {
    requireHeld();
    for (Line line = waiters; line != null; line = line.rest()) {
      waiters = line.rest();
      if (line.first().outcome.compareAndSet(WAITING, SIGNALLED)) {
        lock.admit(line.first());
        if (!all) {
          return;
        }
      }
    }
  }

  private boolean awaitSignal(long nanos, boolean interruptible) throws InterruptedException {
    requireHeld();
    var waiter = new Waiter(false);
    waiters = Line.with(waiters, waiter);
    long holds = lock.leave(waiter);
    if (nanos > 0 && Permits.beginWait()) {
      Permits.park();
    }
    Timeouts.start(nanos);
    boolean givesUp = givesUp(waiter, nanos, interruptible);
    boolean interrupted = givesUp && StandInThread.isCurrentInterrupted();
    boolean cancelled = givesUp && waiter.outcome.compareAndSet(WAITING, CANCELLED);
    if (cancelled && interrupted) {
      var unused = StandInThread.interrupted();
    } else if (cancelled) {
      Permits.timeOut(nanos);
    }
    lock.comeBack(waiter, holds, !cancelled);
    if (cancelled) {
      waiters = Line.without(waiters, waiter);
      if (interrupted) {
        throw new InterruptedException();
      }
    }
    return !cancelled;
  }

  /** Waits, and says whether a time-out or an interrupt has come before any signal was seen. */
  private static boolean givesUp(Waiter waiter, long nanos, boolean interruptible) {
    boolean managed = Timeouts.isForever(nanos);
    if (managed) {
      Workers.beginManagedBlock();
    }
    boolean givesUp;
    do {
      givesUp =
          ShortcutQueue.mayExpire(nanos) || (interruptible && StandInThread.isCurrentInterrupted());
    } while (!givesUp && waiter.outcome.getVolatile() == WAITING);
    if (managed) {
      Workers.endManagedBlock();
    }
    return givesUp;
  }

  private void requireHeld() {
    if (!lock.isHeld()) {
      throw new IllegalMonitorStateException();
    }
  }
}
