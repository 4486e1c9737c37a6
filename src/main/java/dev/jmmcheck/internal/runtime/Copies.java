package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.runtime.Strand.State;

/** Decides whether the threads of {@code Threads.copies} are searched as interchangeable. */
final class Copies {
  private final Execution execution;
  private boolean allowed;
  private boolean symmetric;

  Copies(Execution execution, boolean allowed) {
    this.execution = execution;
    this.allowed = allowed;
  }

  boolean areSymmetric() {
    return symmetric;
  }

  /** A search pays for symmetry only once the scenario has shown that it has copies. */
  void aboutToStart() {
    if (allowed && !symmetric && execution.script.isSearch()) {
      throw execution.restart(() -> symmetric = true);
    }
  }

  /**
   * Gives symmetry up if a value, such as a hash code or an id, tells this thread from its copies.
   */
  void revealIdentityOf(Strand strand) {
    for (Strand next = strand; symmetric && next != null; next = next.parent) {
      if (next.copies > 1) {
        throw execution.restart(
            () -> {
              symmetric = false;
              allowed = false;
            });
      }
    }
  }

  /** The search compares an event with that of the copy before, so that one must come first. */
  boolean mustLetTwinGoFirst(Strand strand) {
    Strand twin = strand.twin;
    return symmetric
        && twin != null
        && twin.position <= strand.position
        && (twin.state == State.NEW
            || twin.state == State.NEEDS_TURN
            || twin.state == State.POSTPONED);
  }
}
