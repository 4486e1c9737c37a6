package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.time.Timeouts;

/** {@code wait} and {@code notify}. */
public final class ObjectCalls {
  private ObjectCalls() {}

  public static void wait(Object monitor) throws InterruptedException {
    wait(monitor, 0, 0);
  }

  public static void wait(Object monitor, long millis) throws InterruptedException {
    wait(monitor, millis, 0);
  }

  public static void wait(Object monitor, long millis, int nanos) throws InterruptedException {
    long timeout = Timeouts.orForever(millis, nanos);
    WaitSet.requireOwner(monitor);
    StandInThread.throwIfInterrupted();
    if (monitor instanceof StandInThread) {
      Intrinsics.requireLastNotify();
    }
    WaitSet.await(monitor, monitor, Intrinsics.wakesSpuriously() ? 0 : timeout);
  }

  public static void notify(Object monitor) {
    WaitSet.requireOwner(monitor);
    int waiters = Intrinsics.waitSetSize(monitor);
    if (waiters > 0) {
      WaitSet.signalOne(
          monitor, waiters == 1 ? 0 : Intrinsics.choose(waiters, "notify picks waiter"));
    }
  }

  public static void notifyAll(Object monitor) {
    WaitSet.signalAll(monitor, monitor);
  }
}
