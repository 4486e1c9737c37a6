package dev.jmmcheck.internal.standin.thread;

import java.util.concurrent.TimeUnit;

/** The methods of {@code TimeUnit} that wait. */
public final class TimeUnitCalls {
  private TimeUnitCalls() {}

  public static void sleep(TimeUnit unit, long timeout) throws InterruptedException {
    if (timeout > 0) {
      StandInThread.sleepNanos(unit.toNanos(timeout));
    }
  }

  public static void timedJoin(TimeUnit unit, StandInThread thread, long timeout)
      throws InterruptedException {
    if (timeout > 0) {
      thread.join(unit.toMillis(timeout), excessNanos(unit, timeout));
    }
  }

  public static void timedWait(TimeUnit unit, Object monitor, long timeout)
      throws InterruptedException {
    if (timeout > 0) {
      ObjectCalls.wait(monitor, unit.toMillis(timeout), excessNanos(unit, timeout));
    }
  }

  private static int excessNanos(TimeUnit unit, long timeout) {
    return (int) (unit.toNanos(timeout) % 1_000_000);
  }
}
