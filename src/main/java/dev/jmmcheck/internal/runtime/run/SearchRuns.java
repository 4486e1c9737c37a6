package dev.jmmcheck.internal.runtime.run;

import dev.jmmcheck.internal.runtime.heap.RunListener;
import dev.jmmcheck.internal.runtime.memo.Memo;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.runtime.reduction.RetryHints;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.Script;
import dev.jmmcheck.internal.search.Search;

/** Extends the graphs of a search: by a run, or else by a prediction of the {@link Memo}. */
public final class SearchRuns {
  private final Execution execution;
  private final Memo memo;
  private final boolean usesMemo;
  private boolean wasPlain = true;

  SearchRuns(Execution execution, Check check, RetryHints hints) {
    this.execution = execution;
    memo =
        new Memo(
            execution.linker,
            execution.run,
            execution.phase,
            execution.heap,
            hints,
            execution.outcomes::recordsOf,
            check.limits().maxEvents());
    usesMemo = check.uses(Reduction.MEMO) && !check.isObserved();
  }

  /**
   * Extends the current graph. If it ends as complete or blocked, only the graph and the outcome
   * are sure to be this execution's.
   */
  public Ending extend(Search search) {
    wasPlain = true;
    if (!usesMemo
        || !memo.appliesTo(search)
        || execution.copies.areSymmetric()
        || execution.racePolicy.needsLabels()
        || execution.opaque.changesOutsideState()) {
      return execution.runOnce(search, Script.UNSCRIPTED);
    }
    Ending ending = memo.predict(search);
    if (ending != null) {
      execution.outcomes.replaceBy(ending == Ending.COMPLETE ? memo.outcome() : null);
      wasPlain = false;
      return ending;
    }
    RunListener listener = memo.beginRecording();
    wasPlain = listener == null;
    ending = execution.runOnce(search, Script.UNSCRIPTED, true, listener);
    memo.endRecording(ending, execution.outcomes::outcome);
    // A recorded epilogue tells changes more exactly, so its loops could end otherwise.
    return ending != Ending.COMPLETE && !wasPlain && execution.epilogue.hasBegun()
        ? runPlainly(search)
        : ending;
  }

  /** Runs the graph that has just been extended again, with no recording. */
  public Ending runPlainly(Search search) {
    wasPlain = true;
    return execution.runOnce(search, Script.UNSCRIPTED);
  }

  /** Whether the last graph was extended by a run that was not recorded. */
  public boolean wasPlain() {
    return wasPlain;
  }

  /** How many executions have not been run. */
  public long predicted() {
    return memo.predicted();
  }

  void forget() {
    memo.forget();
  }
}
