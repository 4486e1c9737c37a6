package dev.jmmcheck;

import org.jspecify.annotations.Nullable;

/** Lets a scenario say what each execution observed, so that a check can list every outcome. */
public final class Outcomes {
  private Outcomes() {}

  /** Notes this execution's outcome, as the values joined by ", ". Does nothing outside a check. */
  public static void record(@Nullable Object... values) {
    // An engine intercepts the call.
  }
}
