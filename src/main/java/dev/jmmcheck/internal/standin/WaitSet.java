package dev.jmmcheck.internal.standin;

import dev.jmmcheck.internal.runtime.Intrinsics;
import dev.jmmcheck.memory.IntCell;
import java.util.Objects;

/** Waiting for a signal under a monitor. The engine keeps the waiters of each {@code set}. */
final class WaitSet {
  private static final int TIMES_OUT = 0;

  private WaitSet() {}

  /** Says whether the wait was ended by a signal, and not by its time-out. */
  static boolean await(Object monitor, Object set, long nanos) throws InterruptedException {
    int holds = requireOwner(monitor);
    boolean timed = !Timeouts.isForever(nanos);
    if (nanos <= 0 || (timed && Intrinsics.choose(2, "wait is woken in time") == TIMES_OUT)) {
      Intrinsics.leaveMonitorBriefly(monitor);
      return Timeouts.expire(nanos);
    }
    if (!awaitSignal(monitor, set, holds, timed, true)) {
      StandInThread.throwIfInterrupted();
    }
    return true;
  }

  /** Says whether the wait was ended by a signal, and not by an interrupt. */
  static boolean awaitSignal(
      Object monitor, Object set, int holds, boolean timed, boolean interruptible) {
    var signal = new IntCell();
    Intrinsics.enterWaitSet(monitor, set, signal);
    // The signal need not synchronise: the monitor does.
    while (signal.getOpaque() == 0 && !(interruptible && StandInThread.isCurrentInterrupted())) {
      // If nobody wakes a timed wait, that is no deadlock but the other choice.
      Intrinsics.assume(!timed);
    }
    return !Intrinsics.returnFromWaitSet(monitor, set, signal, holds);
  }

  static void signal(Object set, int index) {
    ((IntCell) Intrinsics.takeFromWaitSet(set, index)).setOpaque(1);
  }

  static void signalAll(Object monitor, Object set) {
    requireOwner(monitor);
    for (int left = Intrinsics.waitSetSize(set); left > 0; left--) {
      signal(set, 0);
    }
  }

  /** Returns how often the current thread has entered the monitor. */
  static int requireOwner(Object monitor) {
    int holds = Intrinsics.monitorHolds(Objects.requireNonNull(monitor));
    if (holds == 0) {
      throw new IllegalMonitorStateException("current thread is not owner");
    }
    return holds;
  }
}
