package dev.jmmcheck.internal.runtime.sampling;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.replay.FailureLog;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.Script;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.search.Exploration;
import dev.jmmcheck.internal.search.Search;
import dev.jmmcheck.internal.trace.Trace;

/** How the search, its probes and the samples run a graph, so that they agree on what fails. */
public final class Runs {
  private Runs() {}

  /** Runs a search's current graph. After a failure the graph has all that a trace must show. */
  public static Ending ofSearch(Execution execution, Search search, Script script) {
    return search.racingAccess() != Graph.NONE
        ? judge(execution, Ending.FAILED)
        : afterRun(execution, search, execution.runOnce(search, script));
  }

  /** A bare trace of the run that has just failed. */
  public static Trace guideToFailure(Execution execution, Exploration failed, Check check) {
    execution.scheduler.switchToThreads();
    return FailureLog.guideTo(failed, execution, check);
  }

  static Ending ofSample(Execution execution, Sample sample) {
    return judge(execution, execution.runOnce(sample, sample));
  }

  /** The same for a worker, which needs no run where the execution can be predicted. */
  public static Ending ofWorker(Execution execution, Search search) {
    return search.racingAccess() != Graph.NONE
        ? judge(execution, Ending.FAILED)
        : afterRun(execution, search, execution.searchRuns.extend(search));
  }

  private static Ending afterRun(Execution execution, Search search, Ending ofRun) {
    Ending ending = ofRun;
    if (ending == Ending.FAILED && execution.epilogue.hasBegun()) {
      ending = execution.runOnce(search, Script.IN_FULL);
      if (ending == Ending.COMPLETE || ending == Ending.BLOCKED) {
        throw Termination.unrepeatable("it passes where it had failed");
      }
    }
    return judge(execution, ending);
  }

  /** A failure that may be impossible gives way to a refinement. */
  private static Ending judge(Execution execution, Ending ending) {
    Runnable refinement = ending == Ending.FAILED ? execution.refinementOfFailure() : null;
    if (refinement == null) {
      return ending;
    }
    execution.termination.conclude(refinement);
    return Ending.RESTART;
  }
}
