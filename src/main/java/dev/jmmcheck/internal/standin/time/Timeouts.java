package dev.jmmcheck.internal.standin.time;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.util.concurrent.TimeUnit;

/** Lengths of time, in nanoseconds. */
public final class Timeouts {
  public static final long FOREVER = Long.MAX_VALUE;

  /** Nobody means a wait of more than a year to end, and it would overflow the clock. */
  private static final long YEAR = 366L * 24 * 60 * 60 * 1_000_000_000;

  private Timeouts() {}

  public static boolean isForever(long nanos) {
    return nanos > YEAR;
  }

  public static long of(long millis, int nanos) {
    if (millis < 0) {
      throw new IllegalArgumentException("timeout value is negative");
    }
    if (nanos < 0 || nanos > 999_999) {
      throw new IllegalArgumentException("nanosecond timeout value out of range");
    }
    long whole = TimeUnit.MILLISECONDS.toNanos(millis);
    return isForever(whole) ? FOREVER : whole + nanos;
  }

  /** The time-out of a wait or a join, where zero means none. */
  public static long orForever(long millis, int nanos) {
    long total = of(millis, nanos);
    return total == 0 ? FOREVER : total;
  }

  /**
   * Begins a timed wait. Its stand-in then loops as the untimed one does while {@link #isPending}
   * holds, and only after that looks once more and times out.
   */
  public static void start(long nanos) {
    Intrinsics.startTimer(nanos, false);
  }

  /** Whether that wait may not time out yet, as a test's guard may not while a thread can run. */
  public static boolean isPending() {
    return Intrinsics.isTimerPending();
  }

  /** Lets a time-out pass, and returns the false with which a timed call says so. */
  public static boolean expire(long nanos) {
    Intrinsics.timeOut(nanos);
    return false;
  }
}
