package dev.jmmcheck.internal.runtime.hooks;

import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.threads.ThreadState;
import dev.jmmcheck.internal.trace.Assumption;
import dev.jmmcheck.internal.trace.SourceLine;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@code AssumptionMarker} has rewritten code call, so that a result names what it assumed.
 */
public final class AssumptionHooks {
  private AssumptionHooks() {}

  public static void readClock() {
    Hooks.execution().time.noteReader();
    note(Assumption.CLOCK);
  }

  public static void readThreadId() {
    note(Assumption.THREAD_ID);
  }

  public static void readWeakly() {
    Hooks.execution().weakReferences.noteRead();
    note(Assumption.WEAK_REFERENCE);
  }

  public static void keepReachable(@Nullable Object referent) {
    Hooks.execution().weakReferences.keepReachable(referent);
  }

  /** Precedes the user's request for a hash code, which may be made of identity hashes. */
  public static void beginHash() {
    ThreadState state = state();
    if (state.hashRequests++ == 0) {
      state.usedIdentityHash = false;
    }
  }

  public static void endHash() {
    ThreadState state = state();
    state.hashRequests--;
    if (state.usedIdentityHash) {
      note(Assumption.IDENTITY_HASH);
    }
  }

  public static void iterate(@Nullable Object collection) {
    if (Hooks.execution().hashOrder.dependsOnIdentity(collection)) {
      note(Assumption.IDENTITY_HASH);
    }
  }

  /** Precedes a random draw that says how long to sleep. */
  public static void beginDelay() {
    state().drawsDelay = true;
  }

  public static void endDelay() {
    state().drawsDelay = false;
  }

  /** Precedes a guarded call of a method that does nothing but wait. */
  public static void enterGuard() {
    state().guardsWait = true;
  }

  public static void leaveGuard() {
    state().guardsWait = false;
  }

  public static void waitUnguarded() {
    noteWait(Hooks.execution().threadObjects.exploresSpuriousWakeups());
  }

  /** A timed await never wakes up spuriously, whatever the options. */
  public static void awaitTimedUnguarded() {
    noteWait(false);
  }

  public static void caughtByFuture(Object thrown) {
    Execution execution = Hooks.execution();
    if (thrown instanceof AssertionError failure
        && execution.assumptions.wants(Assumption.SWALLOWED_ASSERTION)) {
      List<SourceLine> lines = SourceLines.ofUser(failure.getStackTrace());
      if (lines.isEmpty()) {
        note(Assumption.SWALLOWED_ASSERTION);
      } else {
        execution.assumptions.note(Assumption.SWALLOWED_ASSERTION, lines.get(0));
      }
    }
  }

  /** Notes an assumption at the line of the user's call. */
  static void note(Assumption assumption) {
    Execution execution = Hooks.execution();
    if (execution.assumptions.wants(assumption)) {
      execution.assumptions.note(assumption, execution.linker.engineSite("assume"));
    }
  }

  private static void noteWait(boolean explored) {
    ThreadState state = state();
    if (!explored && !state.guardsWait) {
      note(Assumption.SPURIOUS_WAKEUP);
    }
    state.guardsWait = false;
  }

  private static ThreadState state() {
    return Hooks.execution().run.current().threadState();
  }
}
