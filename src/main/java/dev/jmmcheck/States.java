package dev.jmmcheck;

import java.util.function.BooleanSupplier;

/** Lets a scenario name the abstract states of its object, for {@code jmmcheck quotient}. */
public final class States {
  private States() {}

  /**
   * Names a predicate; a state is the truth of all of them. Call it before the first thread starts.
   * Does nothing in an ordinary check or outside one, where the predicate is never evaluated.
   *
   * @param predicate is evaluated between steps, on the newest values; what it writes is undone
   */
  public static void predicate(String name, BooleanSupplier predicate) {
    // An engine intercepts the call.
  }
}
