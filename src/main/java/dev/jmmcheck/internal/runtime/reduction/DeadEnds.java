package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;

/**
 * Ends a run as soon as a thread waits on a write that has been overwritten.
 *
 * <p><b>Skips:</b> the rest of that run, and so the revisits that its later writes would make.
 *
 * <p><b>Sound because:</b> a read that has passed over a write is not maximal, so no revisit
 * changes or deletes it. Every graph derived from this one has the same failed try, and none is
 * complete. Nor is any a livelock, since the thread has a newer value to see.
 *
 * <p><b>Guard:</b> none is needed, as nothing is guessed. A try that ends with a silent access is
 * left alone, since that may race with a write that is yet to come. So is one that has seen a write
 * which a cycle may make again, since a fair run could then go on for ever.
 */
public final class DeadEnds {
  private final RunState run;
  private final Detours detours;
  private final boolean enabled;

  public DeadEnds(RunState run, Detours detours, boolean enabled) {
    this.run = run;
    this.detours = detours;
    this.enabled = enabled;
  }

  /** Whether {@link #isReachedBy} is just what the search says of the try's last event. */
  public boolean dependsOnGraphAlone(ScenarioThread self, int tryStart) {
    return enabled && self.position > tryStart && self.silentSlot == null && !detours.isInUse();
  }

  /** Whether the run can end at the failed try that began at this position. */
  public boolean isReachedBy(ScenarioThread self, int tryStart) {
    return enabled
        && self.position > tryStart
        && self.silentSlot == null
        && run.exploration().isDeadEnd(self.lastEvent)
        && !detours.mayComeAgain(self.lastEvent);
  }
}
