package dev.jmmcheck.internal.standin.thread;

import java.util.function.BooleanSupplier;

/**
 * {@code Spin} without its back-off, whose counter would hide that a failed try changes nothing.
 */
public final class SpinCalls {
  private SpinCalls() {}

  public static void until(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      // The engine suspends the thread at the head of the loop.
    }
  }
}
