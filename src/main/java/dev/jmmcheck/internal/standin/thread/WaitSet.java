package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.time.Timeouts;
import dev.jmmcheck.memory.IntCell;
import java.util.Objects;

/**
 * Waiting for a signal under a monitor. The engine keeps the waiters of each {@code set}, which is
 * the monitor itself or a condition.
 *
 * <p><b>Skips:</b> the moment at which an interrupted waiter gives up. It stays in the set until it
 * has the monitor again.
 *
 * <p><b>Sound because:</b> only a signal in between could tell.
 *
 * <p><b>Guard:</b> a waiter that has woken for an interrupt and then finds itself signalled starts
 * the search again. Then the waiter and the signal race for one compare-and-set.
 */
@SuppressWarnings("ReferenceEquality") // A condition is not its monitor.
public final class WaitSet {
  private static final int TIMES_OUT = 0;
  private static final int SIGNALLED = 1;
  private static final int SIGNALLED_BEFORE_OTHERS = 2;
  private static final int CANCELLED = 3;

  /** How a wait has ended. */
  public enum End {
    TIMED_OUT,
    SIGNALLED,
    /** It has used up a signal that another waiter could have had, and its time is over as well. */
    SIGNALLED_LATE,
    INTERRUPTED
  }

  private WaitSet() {}

  public static End await(Object monitor, Object set, long nanos) throws InterruptedException {
    int holds = requireOwner(monitor);
    Timeouts.start(nanos);
    boolean pending = Timeouts.isPending();
    if (nanos <= 0
        || (!Timeouts.isForever(nanos)
            && !pending
            && Intrinsics.choose(2, "wait is woken in time") == TIMES_OUT)) {
      Intrinsics.leaveMonitorBriefly(monitor);
      if (set != monitor) {
        Permits.parkUntilTimeOut(nanos);
      }
      Intrinsics.timeOut(nanos);
      return End.TIMED_OUT;
    }
    End end = awaitSignal(monitor, set, holds, nanos, true, pending);
    if (end == End.INTERRUPTED) {
      StandInThread.throwIfInterrupted();
    }
    return end;
  }

  public static End awaitSignal(
      Object monitor, Object set, int holds, long nanos, boolean interruptible) {
    return awaitSignal(monitor, set, holds, nanos, interruptible, false);
  }

  /** The same, where a wait that is {@code pending} times out once it no longer is. */
  private static End awaitSignal(
      Object monitor, Object set, int holds, long nanos, boolean interruptible, boolean pending) {
    boolean timed = !Timeouts.isForever(nanos);
    var signal = new IntCell();
    Intrinsics.enterWaitSet(monitor, set, signal);
    boolean managed = set != monitor && !timed;
    if (managed) {
      Workers.beginManagedBlock();
    }
    if (set != monitor && Permits.beginWait()) {
      Permits.park();
    }
    int received;
    boolean expired = false;
    // The signal need not synchronise: the monitor does.
    while ((received = signal.getOpaque()) == 0
        && !(interruptible && StandInThread.isCurrentInterrupted())) {
      if (pending && !Timeouts.isPending()) {
        expired = true;
        break;
      }
      // If nobody wakes a timed wait, that is no deadlock but the other choice.
      Intrinsics.assume(!timed || pending);
    }
    if (received == 0 && modelsCancels()) {
      received = signal.weakCompareAndSetPlain(0, CANCELLED) ? CANCELLED : signal.getOpaque();
    }
    if (managed) {
      Workers.endManagedBlock();
    }
    if (Intrinsics.returnFromWaitSet(monitor, set, signal, holds) || received == CANCELLED) {
      if (expired) {
        Intrinsics.timeOut(nanos);
      }
      return expired ? End.TIMED_OUT : End.INTERRUPTED;
    }
    if (received == 0) {
      FeatureHooks.requireCancelledWaits();
    }
    // With no other waiter, being late is the same as having timed out before the signal.
    if (timed
        && received == SIGNALLED_BEFORE_OTHERS
        && !(pending && Timeouts.isPending())
        && Intrinsics.choose(2, "wait returns after its deadline") == 1) {
      Intrinsics.timeOut(nanos);
      return End.SIGNALLED_LATE;
    }
    return End.SIGNALLED;
  }

  /** Takes a waiter from the set, and says whether it was still waiting for the signal. */
  public static boolean signalOne(Object set, int index) {
    return signal(
        set, index, Intrinsics.waitSetSize(set) > 1 ? SIGNALLED_BEFORE_OTHERS : SIGNALLED);
  }

  public static void signalAll(Object monitor, Object set) {
    requireOwner(monitor);
    for (int left = Intrinsics.waitSetSize(set); left > 0; left--) {
      signal(set, 0, SIGNALLED);
    }
  }

  /** Returns how often the current thread has entered the monitor. */
  public static int requireOwner(Object monitor) {
    int holds = Intrinsics.monitorHolds(Objects.requireNonNull(monitor));
    if (holds == 0) {
      throw new IllegalMonitorStateException("current thread is not owner");
    }
    return holds;
  }

  private static boolean signal(Object set, int index, int value) {
    var signal = (IntCell) Intrinsics.takeFromWaitSet(set, index);
    if (modelsCancels()) {
      return signal.weakCompareAndSetPlain(0, value);
    }
    signal.setOpaque(value);
    return true;
  }

  private static boolean modelsCancels() {
    return FeatureHooks.modelsCancelledWaits() && !StandInThread.currentThread().cancels;
  }
}
