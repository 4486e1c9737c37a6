package dev.jmmcheck.internal.standin.time;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.util.Date;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What {@code System} says of the machine, made the same in every run. */
public final class SystemCalls {
  public static final long START_MILLIS = 1_700_000_000_000L;

  private SystemCalls() {}

  public static long nanoTime() {
    return Intrinsics.readClock();
  }

  public static long currentTimeMillis() {
    return START_MILLIS + Intrinsics.readClock() / 1_000_000;
  }

  /** What the engine's clock shows at a date. The call that is given a null rejects it. */
  @SuppressWarnings("JavaUtilDate") // Condition.awaitUntil takes one.
  public static long clockAt(@Nullable Date date) {
    return date == null || date.getTime() < START_MILLIS
        ? 0
        : TimeUnit.MILLISECONDS.toNanos(date.getTime() - START_MILLIS);
  }

  public static void gc() {
    Intrinsics.requestCollection();
  }
}
