package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.shortcut.Waiter.Line;
import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.time.Timeouts;
import dev.jmmcheck.memory.RefCell;
import org.jspecify.annotations.Nullable;

/**
 * The queue of an {@code AbstractQueuedSynchronizer}, in one variable. The synchroniser's own
 * methods still say who may acquire it, and only the first waiter tries.
 *
 * <p><b>Skips:</b> the executions in which a waiter is halfway into the queue or out of it, the
 * repetitions of a try that has failed, and parking.
 *
 * <p><b>Sound because:</b> a waiter that is halfway in looks like one that has not arrived, and a
 * failed try changes nothing. The JDK's synchronisers wake the first waiter whenever it could go
 * on, so it just watches their state. In any other it waits to be woken, which may never happen.
 *
 * <p><b>Guard:</b> a look at the queue other than for fairness, a failed try that has changed
 * something, and a deadlock of a waiter that a stray permit could have woken start the search again
 * on the JDK's own code.
 */
// Waiters and threads are compared by identity.
// Rewritten code calls the methods that only throw.
@SuppressWarnings({"ReferenceEquality", "DoNotCallSuggester"})
public final class ShortcutQueue implements QueuedCondition.Lock {
  private final Owners.Synchronizer owner;
  private final boolean ofJdk;
  private final RefCell<@Nullable Line> queue = new RefCell<>();

  ShortcutQueue(Owners.Synchronizer owner, boolean ofJdk) {
    this.owner = owner;
    this.ofJdk = ofJdk;
  }

  /** The JDK's own synchronisers do this in the class that the scenario calls. */
  public static void noteOwnCode(Object owner) {
    if (!Intrinsics.isOfJdkClass(owner)) {
      Shortcuts.noteOwnLockCode();
    }
  }

  public void giveUp() {
    throw Shortcuts.giveUpOnQueues();
  }

  public void acquire(long amount) {
    acquireWithin(false, amount, false, Timeouts.FOREVER);
  }

  public void acquireShared(long amount) {
    acquireWithin(true, amount, false, Timeouts.FOREVER);
  }

  public void acquireInterruptibly(long amount) throws InterruptedException {
    acquireOrThrow(false, amount, Timeouts.FOREVER);
  }

  public void acquireSharedInterruptibly(long amount) throws InterruptedException {
    acquireOrThrow(true, amount, Timeouts.FOREVER);
  }

  public boolean tryAcquireNanos(long amount, long nanos) throws InterruptedException {
    return acquireOrThrow(false, amount, nanos) == End.ACQUIRED;
  }

  public boolean tryAcquireSharedNanos(long amount, long nanos) throws InterruptedException {
    return acquireOrThrow(true, amount, nanos) == End.ACQUIRED;
  }

  public boolean release(long amount) {
    return wakeFirstIf(owner.virtualTryRelease(amount), false);
  }

  public boolean releaseShared(long amount) {
    return wakeFirstIf(owner.virtualTryReleaseShared(amount), false);
  }

  public boolean hasQueuedPredecessors() {
    Line line = queue.getVolatile();
    return line != null && line.first().thread != Thread.currentThread();
  }

  public boolean apparentlyFirstQueuedIsExclusive() {
    Line line = queue.getVolatile();
    return line != null && !line.first().shared;
  }

  @Override
  public boolean isHeld() {
    return owner.virtualIsHeldExclusively();
  }

  @Override
  public long leave(Waiter waiter) {
    long holds = owner.ownGetState();
    if (!release(holds)) {
      throw Shortcuts.giveUpOnQueues();
    }
    return holds;
  }

  @Override
  public void admit(Waiter waiter) {
    Line line;
    do {
      line = queue.getVolatile();
    } while (!queue.compareAndSet(line, Line.with(line, waiter)));
  }

  @Override
  public void comeBack(Waiter waiter, long holds, boolean admitted) {
    if (admitted) {
      awaitTurn(waiter, holds, false, Timeouts.FOREVER);
    } else {
      acquire(holds);
    }
  }

  private int acquireOrThrow(boolean shared, long amount, long nanos) throws InterruptedException {
    StandInThread.throwIfInterrupted();
    int end = acquireWithin(shared, amount, true, nanos);
    if (end == End.INTERRUPTED) {
      throw new InterruptedException();
    }
    return end;
  }

  private int acquireWithin(boolean shared, long amount, boolean interruptible, long nanos) {
    Permits.beginWait();
    if (tryOnce(shared, amount)) {
      return End.ACQUIRED;
    } else if (nanos <= 0) {
      return End.TIMED_OUT;
    } else if (ofJdk && amount == 0) {
      // Draining a semaphore's debt would let this waiter go on, and wakes nobody.
      throw Shortcuts.giveUpOnQueues();
    }
    var waiter = new Waiter(shared);
    admit(waiter);
    return awaitTurn(waiter, amount, interruptible, nanos);
  }

  private int awaitTurn(Waiter waiter, long amount, boolean interruptible, long nanos) {
    int end = End.TIMED_OUT;
    try {
      if (!Timeouts.isForever(nanos)) {
        Timeouts.start(nanos);
      }
      end = tryUntilAcquired(waiter, amount, interruptible, nanos);
    } finally {
      Line line;
      do {
        line = queue.getVolatile();
      } while (!queue.compareAndSet(line, Line.without(line, waiter)));
      boolean acquired = end == End.ACQUIRED;
      wakeFirstIf(acquired ? waiter.shared : line != null && line.first() == waiter, acquired);
    }
    return end;
  }

  private int tryUntilAcquired(Waiter waiter, long amount, boolean interruptible, long nanos) {
    if (mayExpire(nanos)) {
      return tryUntilTimeOut(waiter, amount, nanos);
    }
    while (!tryIfFirst(waiter, amount)) {
      do {
        if (mayExpire(nanos)) {
          return tryUntilTimeOut(waiter, amount, nanos);
        }
        if (interruptible && StandInThread.interrupted()) {
          return End.INTERRUPTED;
        }
        Permits.park();
      } while (!ofJdk && !isWoken(waiter));
    }
    return End.ACQUIRED;
  }

  /** One try stands for all, since it may come at any time. */
  private int tryUntilTimeOut(Waiter waiter, long amount, long nanos) {
    if (tryIfFirst(waiter, amount) || (Permits.parksWithin(nanos) && tryIfFirst(waiter, amount))) {
      return End.ACQUIRED;
    }
    if (StandInThread.isCurrentInterrupted()
        && Intrinsics.choose(2, "wait ends before it sees the interrupt") == 0) {
      var unused = StandInThread.interrupted();
      return End.INTERRUPTED;
    }
    Permits.timeOut(nanos);
    return End.TIMED_OUT;
  }

  private boolean tryIfFirst(Waiter waiter, long amount) {
    Line line = queue.getVolatile();
    return line != null && line.first() == waiter && tryOnce(waiter.shared, amount);
  }

  private boolean tryOnce(boolean shared, long amount) {
    int tick = Intrinsics.nextTick();
    boolean acquired =
        shared ? owner.virtualTryAcquireShared(amount) >= 0 : owner.virtualTryAcquire(amount);
    if (!acquired && !ofJdk && Intrinsics.hasChangedSince(tick)) {
      throw Shortcuts.giveUpOnQueues();
    }
    return acquired;
  }

  static boolean mayExpire(long nanos) {
    return !Timeouts.isForever(nanos) && !Timeouts.isPending();
  }

  private static boolean isWoken(Waiter waiter) {
    boolean woken = waiter.woken.compareAndSet(1, 0);
    if (!woken) {
      FeatureHooks.doubtWait();
    }
    return woken;
  }

  private boolean wakeFirstIf(boolean wakes, boolean onlyIfShared) {
    Line line = wakes && !ofJdk ? queue.getVolatile() : null;
    if (line != null && (line.first().shared || !onlyIfShared)) {
      line.first().woken.setVolatile(1);
    }
    return wakes;
  }

  /** How a wait has ended. An enum would be initialised anew in each execution. */
  private static final class End {
    static final int ACQUIRED = 0;
    static final int TIMED_OUT = 1;
    static final int INTERRUPTED = 2;

    private End() {}
  }
}
