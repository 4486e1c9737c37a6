package dev.jmmcheck.internal.runtime.reduction;

/**
 * Lets a scheduled pool's worker wait out a delay and take the task in one step.
 *
 * <p><b>Skips:</b> the executions that differ in when a worker began to wait, and for which task.
 *
 * <p><b>Sound because:</b> such a wait only moves the worker's clock. That is heard of no sooner
 * than if it took the task, unless the task is overtaken or removed meanwhile.
 *
 * <p><b>Guard:</b> once a task has been, a pool's next decision by the clock starts the search
 * again with {@link Feature#DELAYS}. The note {@code clock} covers the scenario's own readings.
 */
public final class PromptTimers {
  private final OnDemandFeatures features;
  private boolean clockMayBeAhead;

  public PromptTimers(OnDemandFeatures features) {
    this.features = features;
  }

  public void reset() {
    clockMayBeAhead = false;
  }

  /** Is told when a task that a worker may be waiting for is overtaken or removed. */
  public void noteDisplacement() {
    clockMayBeAhead = true;
  }

  /** Is told when a pool places a task by the clock, or drops those that are not due. */
  public void noteUseOfTime() {
    if (clockMayBeAhead) {
      features.require(Feature.DELAYS);
    }
  }
}
