package dev.jmmcheck.internal.runtime.threads;

import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.link.CallChain;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.link.Throwables;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.scenario.Refusal;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The ways in which a run ends, and how this one has. A method that ends it returns an {@link
 * Abandon} for the caller to throw.
 *
 * <p>A reduction that finds its guess wrong ends the run with a <em>refinement</em>: an action that
 * withdraws the guess, after which the search starts again.
 */
public final class Termination {
  private final RunState run;
  private final RunPhase phase;
  private final Scheduler scheduler;
  private final Supplier<@Nullable String> stopReason;
  private @Nullable Ending ending = Ending.COMPLETE;
  private @Nullable Failure failure;
  private @Nullable String limitReached;
  private @Nullable Throwable error;
  private @Nullable Runnable refinement;

  Termination(
      RunState run, RunPhase phase, Scheduler scheduler, Supplier<@Nullable String> stopReason) {
    this.run = run;
    this.phase = phase;
    this.scheduler = scheduler;
    this.stopReason = stopReason;
  }

  public static Refusal unrepeatable(String difference) {
    return new Refusal(
        "the scenario is not deterministic: on a re-run, "
            + difference
            + ". It may depend only on its arguments and on what its threads read.");
  }

  public void reset() {
    ending = null;
    failure = null;
    limitReached = null;
    error = null;
  }

  /** Whether a run is under way; another thread may be told a little late. */
  public boolean isRunning() {
    return ending == null;
  }

  /** How the run has ended. Throws what has refused it. */
  public Ending ending() {
    if (ending == Ending.ERROR) {
      throw error instanceof Refusal refusal
          ? CallChain.addTo(refusal)
          : new IllegalStateException("the engine has failed: " + error, error);
    }
    return Objects.requireNonNull(ending);
  }

  /** The same, with {@link Ending#ERROR} for a refusal. */
  public Ending endingAsItIs() {
    return Objects.requireNonNull(ending);
  }

  public @Nullable Failure failure() {
    return failure;
  }

  public @Nullable String limitReached() {
    return limitReached;
  }

  public @Nullable Throwable error() {
    return error;
  }

  /** Ends the run, unless it has ended already. */
  public Abandon end(Ending how) {
    if (ending == null) {
      ending = how;
    }
    return scheduler.abandon();
  }

  /** Ends a run in which no thread can go on, so that there is no stack to abandon. */
  public void conclude(Ending how, @Nullable Failure found) {
    ending = how;
    failure = found;
  }

  /** The same, with a restart. */
  public void conclude(Runnable newRefinement) {
    ending = Ending.RESTART;
    refinement = newRefinement;
  }

  /** Notes a failure, and ends the run unless a replay has more events to run. */
  public void fail(Failure found) {
    failure = failure == null ? found : failure;
    if (!run.script().defersFailures()) {
      throw end(Ending.FAILED);
    }
  }

  /** Asks for the search to start again with a refinement. */
  public Abandon restart(Runnable newRefinement) {
    setAsideIfRecording();
    refinement = newRefinement;
    return end(Ending.RESTART);
  }

  /** Like {@link #restart}, for a refinement that a replay may need again after its last event. */
  public Abandon restartEvenInReplay(Runnable newRefinement) {
    if (!run.script().defersFailures()) {
      setAsideIfRecording();
    }
    refinement = newRefinement;
    return end(Ending.RESTART);
  }

  /** Makes the refinement that the last run asked for. Every worker must make the same ones. */
  public void refine() {
    if (ending == Ending.PINNED) {
      scheduler.switchToThreads();
    } else {
      Objects.requireNonNull(refinement).run();
    }
  }

  /** Ends the run if the time is up or the check was interrupted. */
  public void checkForStop() {
    String reason = stopReason.get();
    if (reason != null) {
      limitReached = reason;
      throw end(Ending.LIMIT);
    }
  }

  public Abandon reachLimit(String reason) {
    limitReached = reason;
    setAsideIfRecording();
    // The loop that reached the limit may only be waiting for a thread that has thrown.
    failure = Failure.pendingThrowable(run);
    return end(failure == null ? Ending.LIMIT : Ending.FAILED);
  }

  public Abandon refuse(LinkedSite site, String message) {
    error = new Refusal(SourceLines.of(site) + ": " + message);
    setAsideIfRecording();
    return end(Ending.ERROR);
  }

  public Abandon refuse(Refusal refusal) {
    error = refusal;
    return end(Ending.ERROR);
  }

  public Abandon refuseAsUnrepeatable(String difference) {
    return refuse(unrepeatable(difference));
  }

  /** Ends the run with an error of the engine's, or with a refusal. */
  public void crashed(Throwable cause) {
    if (ending == null) {
      error = cause;
      ending = Ending.ERROR;
    }
  }

  /** Is shown each throwable before the scenario may handle it. */
  public void caught(Throwable thrown) {
    if (ending != null) {
      throw Abandon.INSTANCE;
    }
    if (thrown instanceof StackOverflowError || thrown instanceof OutOfMemoryError) {
      // It may have struck inside the engine, which then cannot go on.
      throw reachLimit(Throwables.describeExhaustion(thrown));
    }
    Throwable trouble = Throwables.troubleBehind(thrown);
    if (trouble != null) {
      crashed(trouble);
      throw scheduler.abandon();
    }
  }

  /** Runs more of the scenario's code after the run has ended, to describe its failure. */
  public <T extends @Nullable Object> T reopened(Supplier<T> action) {
    Ending how = ending;
    ending = null;
    try {
      return action.get();
    } finally {
      ending = how;
    }
  }

  /** What a thread meets after its part in a known failure is no part of that failure. */
  private void setAsideIfRecording() {
    if (run.script().isPastItsPart(run.current()) && phase.earlyInitializer() == null) {
      scheduler.suspend(State.SET_ASIDE);
    }
  }
}
