package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.rewrite.Attempt;
import org.jspecify.annotations.Nullable;

/**
 * Takes back the changes of a call on a JDK object that leaves it as it was: an empty poll, a timed
 * call that times out, a lock that is unlocked again. A loop of such calls is then a wait. That is
 * exact while no thread can see such a call under way, so the search starts again without it once
 * the scenario does anything that could.
 */
@SuppressWarnings("ReferenceEquality") // Locks are compared by identity.
final class Attempts {
  private final Execution execution;
  private boolean heldLocksAreSeen;
  private boolean allIsSeen;

  /** A call under way, or one that has taken a lock. */
  record Call(Attempt kind, Object receiver, Changes before, int tick) {}

  Attempts(Execution execution) {
    this.execution = execution;
  }

  void begin(@Nullable Object receiver, Attempt kind) {
    Strand self = execution.current;
    if (self.threadState != null) {
      self.threadState.attempt = null;
    }
    Traits traits = receiver == null ? null : execution.linker.traits(receiver.getClass());
    if (receiver == null || traits == null || traits.isLock || allIsSeen) {
      return;
    }
    if (kind == Attempt.INSPECT) {
      throw execution.restartEvenInReplay(() -> allIsSeen = true);
    } else if (kind == Attempt.TRY_LOCK && !heldLocksAreSeen) {
      throw execution.restartEvenInReplay(() -> heldLocksAreSeen = true);
    }
    boolean locks = kind == Attempt.LOCK || kind == Attempt.UNLOCK;
    if (traits.makesAttempts && !(locks && heldLocksAreSeen)) {
      self.threadState().attempt = new Call(kind, receiver, self.changes.copy(), self.tick);
    }
  }

  void end(boolean succeeded) {
    Strand self = execution.current;
    ThreadState state = self.threadState;
    Call call = state == null ? null : state.attempt;
    if (state == null || call == null) {
      return;
    }
    state.attempt = null;
    if (succeeded || (call.kind == Attempt.UNLOCK && !state.holds(call.receiver))) {
      return;
    }
    self.changes.restore(call.before);
    if (call.kind == Attempt.LOCK) {
      state.take(call.receiver, call.tick);
    } else if (call.kind == Attempt.UNLOCK) {
      state.giveBack(call.receiver, self);
    }
  }
}
