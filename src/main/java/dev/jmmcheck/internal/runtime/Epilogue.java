package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.runtime.Strand.State;

/**
 * Lets the main thread use real memory once it has joined every other thread. Everything then
 * happens before it, so each access has one possible source and place, and neither those nor the
 * joins need be events. If it goes on to something that only an event can stand for, the search
 * starts again without this shortcut.
 */
final class Epilogue {
  private final Execution execution;
  private boolean allowed;
  private boolean begun;

  Epilogue(Execution execution, boolean allowed) {
    this.execution = execution;
    this.allowed = allowed;
  }

  void reset() {
    begun = false;
  }

  boolean hasBegun() {
    return begun;
  }

  /** Begins it, if the current thread is about to join all the threads that are left. */
  boolean beginsWithJoinOf(Strand[] group) {
    Strand self = execution.current;
    if (!allowed
        || self.id != 0
        || execution.threads.unjoined != group.length
        || group.length == 0
        || !execution.script.allowsEpilogue()
        || execution.events.isFollowing()) {
      return false;
    }
    for (Strand member : group) {
      if (member.state != State.DONE || member.wasJoined) {
        return false;
      }
    }
    begun = true;
    execution.alone = true;
    execution.setEarlyInitializer(null);
    return true;
  }

  /** Is called before an event is added. */
  void requireNotBegun() {
    if (begun) {
      forgo();
    }
  }

  /** Says that the scenario needs its joins in the graph. */
  void forgo() {
    if (allowed && execution.script.allowsEpilogue()) {
      throw execution.restart(() -> allowed = false);
    }
  }
}
