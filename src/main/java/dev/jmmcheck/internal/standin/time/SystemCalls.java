package dev.jmmcheck.internal.standin.time;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;

/** What {@code System} and {@code Runtime} say of the machine, made the same in every run. */
public final class SystemCalls {
  static final long START_MILLIS = 1_700_000_000_000L;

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

  public static void gc(Runtime runtime) {
    gc();
  }

  public static int availableProcessors(Runtime runtime) {
    Intrinsics.noteProcessors();
    return 2;
  }
}
