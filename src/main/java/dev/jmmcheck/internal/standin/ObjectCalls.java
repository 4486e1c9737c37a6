package dev.jmmcheck.internal.standin;

import dev.jmmcheck.internal.runtime.Intrinsics;
import dev.jmmcheck.memory.IntCell;
import java.util.Objects;

/** {@code wait} and {@code notify}. The engine keeps the wait sets, which the monitors protect. */
public final class ObjectCalls {
  private static final int TIMES_OUT = 0;

  private ObjectCalls() {}

  public static void wait(Object monitor) throws InterruptedException {
    wait(monitor, 0, 0);
  }

  public static void wait(Object monitor, long millis) throws InterruptedException {
    wait(monitor, millis, 0);
  }

  public static void wait(Object monitor, long millis, int nanos) throws InterruptedException {
    long timeout = Timeouts.orForever(millis, nanos);
    int holds = requireOwner(monitor);
    StandInThread.throwIfInterrupted();
    boolean timed = !Timeouts.isForever(timeout);
    if (Intrinsics.wakesSpuriously()) {
      Intrinsics.leaveMonitorBriefly(monitor);
      return;
    }
    if (timed && Intrinsics.choose(2, "wait is woken in time") == TIMES_OUT) {
      Intrinsics.leaveMonitorBriefly(monitor);
      Intrinsics.passTime(timeout);
      return;
    }
    StandInThread self = StandInThread.currentThread();
    var notified = new IntCell();
    Intrinsics.enterWaitSet(monitor, notified);
    // The signal need not synchronise: the monitor does.
    while (notified.getOpaque() == 0 && !self.seesInterrupt()) {
      // If nobody wakes a timed wait, that is no deadlock but the other choice.
      Intrinsics.assume(!timed);
    }
    if (Intrinsics.returnFromWaitSet(monitor, notified, holds)) {
      StandInThread.throwIfInterrupted();
    }
  }

  public static void notify(Object monitor) {
    requireOwner(monitor);
    int waiters = Intrinsics.waitSetSize(monitor);
    if (waiters > 0) {
      int chosen = waiters == 1 ? 0 : Intrinsics.choose(waiters, "notify picks waiter");
      ((IntCell) Intrinsics.takeFromWaitSet(monitor, chosen)).setOpaque(1);
    }
  }

  public static void notifyAll(Object monitor) {
    requireOwner(monitor);
    while (Intrinsics.waitSetSize(monitor) > 0) {
      ((IntCell) Intrinsics.takeFromWaitSet(monitor, 0)).setOpaque(1);
    }
  }

  private static int requireOwner(Object monitor) {
    int holds = Intrinsics.monitorHolds(Objects.requireNonNull(monitor));
    if (holds == 0) {
      throw new IllegalMonitorStateException("current thread is not owner");
    }
    return holds;
  }
}
