package dev.jmmcheck.memory;

import java.util.function.BooleanSupplier;

/** Busy waiting. */
public final class Spin {
  private static final int TRIES_BEFORE_YIELDING = 64;

  private Spin() {}

  /**
   * Tries the condition until it holds. An interrupt does not end the wait.
   *
   * @param condition must change nothing when it gives false, and should read with opaque or
   *     stronger ordering, since a plain read need never see another thread's write
   */
  @SuppressWarnings("ThreadPriorityCheck") // Yielding only saves time; nothing relies on it.
  public static void until(BooleanSupplier condition) {
    for (int tries = 0; tries < TRIES_BEFORE_YIELDING; tries++) {
      if (condition.getAsBoolean()) {
        return;
      }
      Thread.onSpinWait();
    }
    // The thread that is waited for may need this processor.
    while (!condition.getAsBoolean()) {
      Thread.yield();
    }
  }
}
