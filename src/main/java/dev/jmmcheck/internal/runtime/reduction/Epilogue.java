package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.Termination;

/**
 * Lets the main thread use real memory once it has joined every other thread.
 *
 * <p><b>Skips:</b> the events of those joins, and of every access after them.
 *
 * <p><b>Sound because:</b> everything then happens before the main thread, so each access has one
 * possible source and one place in coherence order.
 *
 * <p><b>Guard:</b> whatever only an event can stand for, such as a start or a choice, calls {@link
 * #requireNotBegun}, which starts the search again without this reduction.
 */
public final class Epilogue {
  private final RunState run;
  private final RunPhase phase;
  private final Termination termination;
  private boolean allowed;

  private boolean begun;

  public Epilogue(RunState run, RunPhase phase, Termination termination, boolean allowed) {
    this.run = run;
    this.phase = phase;
    this.termination = termination;
    this.allowed = allowed;
  }

  public void reset() {
    begun = false;
  }

  public boolean hasBegun() {
    return begun;
  }

  /** Begins it, if the current thread is about to join all the threads that are left. */
  public boolean beginsWithJoinOf(ScenarioThread[] group, int unjoined) {
    ScenarioThread self = run.current();
    if (!allowed
        || self.id != 0
        || unjoined != group.length
        || group.length == 0
        || !run.script().allowsEpilogue()
        || run.isFollowing()) {
      return false;
    }
    for (ScenarioThread member : group) {
      if (member.state != State.DONE || member.wasJoined) {
        return false;
      }
    }
    begun = true;
    phase.beginEpilogue();
    return true;
  }

  /** Makes accesses events from here on, although the main thread may still be alone. */
  public void endSetup() {
    requireNotBegun();
    phase.endSetup();
  }

  /** Is called before an event is added. */
  public void requireNotBegun() {
    if (begun) {
      forgo();
    }
  }

  /** Says that the scenario needs its joins in the graph. */
  public void forgo() {
    if (allowed && run.script().allowsEpilogue()) {
      throw termination.restart(() -> allowed = false);
    }
  }
}
