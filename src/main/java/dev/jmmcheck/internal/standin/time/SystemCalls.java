package dev.jmmcheck.internal.standin.time;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;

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

  public static void gc() {
    Intrinsics.requestCollection();
  }
}
