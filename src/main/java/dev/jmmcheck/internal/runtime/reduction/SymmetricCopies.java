package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.Termination;

/**
 * Decides whether the threads of {@code Threads.copies} are searched as interchangeable. The search
 * itself does the pruning, in {@code search.Symmetry}.
 *
 * <p><b>Skips:</b> every execution that differs from an explored one only by a permutation of
 * copies.
 *
 * <p><b>Sound because:</b> copies run one task and start together, so swapping two of them maps
 * executions to executions with the same failures. Their outcomes are recorded in sorted order.
 *
 * <p><b>Guard:</b> whatever tells a copy from the others calls {@link #revealIdentityOf}, which
 * starts the search again without this reduction.
 */
public final class SymmetricCopies {
  private final RunState run;
  private final Termination termination;
  private boolean allowed;

  private boolean symmetric;

  public SymmetricCopies(RunState run, Termination termination, boolean allowed) {
    this.run = run;
    this.termination = termination;
    this.allowed = allowed;
  }

  boolean areAllowed() {
    return allowed;
  }

  public boolean areSymmetric() {
    return symmetric;
  }

  /** A search pays for symmetry only once the scenario has shown that it has copies. */
  public void aboutToStart() {
    if (allowed && !symmetric && run.script().isSearch()) {
      throw termination.restart(() -> symmetric = true);
    }
  }

  /**
   * Gives symmetry up if a value, such as a hash code or an id, tells this thread from its copies.
   */
  public void revealIdentityOf(ScenarioThread thread) {
    run.groups.noteIdentityOf(thread);
    for (ScenarioThread next = thread; symmetric && next != null; next = next.parent) {
      if (next.copies > 1) {
        throw termination.restart(
            () -> {
              symmetric = false;
              allowed = false;
            });
      }
    }
  }

  /**
   * The search compares each event with that of the copy before, which must therefore come first.
   */
  public boolean mustLetTwinGoFirst(ScenarioThread thread) {
    ScenarioThread twin = thread.twin;
    return symmetric
        && twin != null
        && twin.position <= thread.position
        && (twin.state == State.NEW
            || twin.state == State.NEEDS_TURN
            || twin.state == State.POSTPONED);
  }
}
