package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.rewrite.site.Attempt;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.Traits;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.runtime.threads.ThreadState;
import dev.jmmcheck.internal.runtime.threads.ThreadState.PendingAttempt;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes back the changes of a call on an object of {@code java.util.concurrent} that leaves it as
 * it was: an empty poll, a timed call that times out, a lock that is unlocked again.
 *
 * <p><b>Skips:</b> further rounds of a loop of such calls, which becomes a wait; see {@link
 * Retries}.
 *
 * <p><b>Sound because:</b> what the call writes inside the object is undone or meaningless by the
 * time it returns, so it matters only to a thread that can see the call under way.
 *
 * <p><b>Guard:</b> a call that could see that, such as {@code tryLock} or {@code getQueueLength},
 * starts the search again without this reduction. A hand-off sees it too, but then succeeds: so two
 * loops that {@link #wouldMeet} are no livelock.
 */
@SuppressWarnings("ReferenceEquality") // Locks are compared by identity.
public final class Attempts {
  private final Linker linker;
  private final RunState run;
  private final Termination termination;
  private final List<Miss> misses = new ArrayList<>();
  private boolean heldLocksAreSeen;
  private boolean allIsSeen;

  /** A failed call to take or to give, where it ended, and whether it waited until a time-out. */
  private record Miss(
      ScenarioThread thread, int position, Object receiver, Attempt kind, boolean waited) {}

  public Attempts(Linker linker, RunState run, Termination termination, boolean enabled) {
    this.linker = linker;
    this.run = run;
    this.termination = termination;
    allIsSeen = !enabled;
  }

  public void reset() {
    misses.clear();
  }

  /**
   * Whether one thread keeps offering to a queue and another keeps polling it, and one of them
   * waits there each time. They meet in the end, as they do in another execution.
   */
  public boolean wouldMeet() {
    for (Miss waiter : misses) {
      if (waiter.waited && isRepeated(waiter)) {
        for (Miss other : misses) {
          if (other.receiver == waiter.receiver
              && other.kind != waiter.kind
              && other.thread != waiter.thread
              && isRepeated(other)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  public void begin(@Nullable Object receiver, Attempt kind) {
    ScenarioThread self = run.current();
    if (self.threadState != null) {
      self.threadState.attempt = null;
    }
    Traits traits = receiver == null ? null : linker.traits(receiver.getClass());
    if (receiver == null || traits == null || traits.isShortcutLock(receiver) || allIsSeen) {
      return;
    }
    if (kind == Attempt.INSPECT) {
      throw termination.restartEvenInReplay(() -> allIsSeen = true);
    } else if (kind == Attempt.TRY_LOCK && !heldLocksAreSeen) {
      throw termination.restartEvenInReplay(() -> heldLocksAreSeen = true);
    }
    boolean locks = kind == Attempt.LOCK || kind == Attempt.UNLOCK;
    if (traits.makesAttempts && !(locks && heldLocksAreSeen)) {
      self.threadState().attempt =
          new PendingAttempt(
              kind, receiver, self.changes.copy(), self.tick, self.threadState().clockTick);
    }
  }

  public void end(boolean succeeded) {
    ScenarioThread self = run.current();
    ThreadState state = self.threadState;
    PendingAttempt call = state == null ? null : state.attempt;
    if (state == null || call == null) {
      return;
    }
    state.attempt = null;
    if (succeeded || (call.kind() == Attempt.UNLOCK && !state.holds(call.receiver()))) {
      return;
    }
    self.changes.restore(call.before());
    if (call.kind() == Attempt.LOCK) {
      state.take(call.receiver(), call.tick());
    } else if (call.kind() == Attempt.UNLOCK) {
      state.giveBack(call.receiver(), self);
    } else if (call.kind() == Attempt.TRY || call.kind() == Attempt.OFFER) {
      // The call's own deadline is nothing that the caller's loop could be watching for.
      boolean waited = state.forgetClockReadsOf(call);
      misses.add(new Miss(self, self.position, call.receiver(), call.kind(), waited));
    }
  }

  private static boolean isRepeated(Miss miss) {
    ScenarioThread thread = miss.thread;
    return thread.state == ScenarioThread.State.WAITING
        && miss.position > thread.tryStart
        && miss.position <= thread.position;
  }
}
