package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.runtime.threads.RunState;
import java.util.BitSet;

/**
 * Lets the shortcuts wait without touching the thread's park permit.
 *
 * <p><b>Skips:</b> the executions that differ in whether a wait has used up a permit, or left one.
 *
 * <p><b>Sound because:</b> the JDK's own code looks at its condition just before it parks and just
 * after, and a timed park ends with or without a permit. So only the scenario's own untimed park
 * can tell, and only on a thread that has been in a shortcut.
 *
 * <p><b>Guard:</b> such a park starts the search again with {@link Feature#PERMITS}.
 */
public final class UnusedPermits {
  private final RunState run;
  private final OnDemandFeatures features;
  private final BitSet mayHaveWaited = new BitSet();

  public UnusedPermits(RunState run, OnDemandFeatures features) {
    this.run = run;
    this.features = features;
  }

  public void reset() {
    mayHaveWaited.clear();
  }

  /** Is told of each call of a shortcut that may wait. */
  public void noteShortcut() {
    mayHaveWaited.set(run.current().id);
  }

  /** Is told of each untimed park in the scenario's own code. */
  public void notePark() {
    if (mayHaveWaited.get(run.current().id)) {
      features.requireInSearch(Feature.PERMITS);
    }
  }
}
