package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.util.Objects;

/** {@code wait}, {@code notify} and {@code getClass}. */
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
    WaitSet.await(monitor, monitor, Intrinsics.wakesSpuriously() ? 0 : timeout);
  }

  public static void notify(Object monitor) {
    WaitSet.requireOwner(monitor);
    for (int waiters = Intrinsics.waitSetSize(monitor); waiters > 0; waiters--) {
      int index = waiters == 1 ? 0 : Intrinsics.choose(waiters, "notify picks waiter");
      if (WaitSet.signalOne(monitor, index)) {
        return;
      }
    }
  }

  /** A shortcut is of the class that the scenario has asked for. */
  public static Class<?> getClass(Object object) throws ClassNotFoundException {
    return Intrinsics.apparentClassOf(Objects.requireNonNull(object));
  }

  public static void notifyAll(Object monitor) {
    WaitSet.signalAll(monitor, monitor);
  }
}
