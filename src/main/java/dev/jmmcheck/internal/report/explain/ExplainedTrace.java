package dev.jmmcheck.internal.report.explain;

import dev.jmmcheck.internal.report.analysis.StaleReads;
import dev.jmmcheck.internal.trace.Trace;
import java.util.BitSet;

/**
 * A trace with its analysis and its explanation, which every view starts from.
 *
 * @param steps the ids of all events but the setup
 * @param relevant those of them that have a part in the failure
 */
public record ExplainedTrace(
    Trace trace, StaleReads stale, Explanation explanation, BitSet steps, BitSet relevant) {
  public static ExplainedTrace of(Trace trace) {
    var stale = new StaleReads(trace);
    var explanation = new Explanation(trace, stale);
    return new ExplainedTrace(
        trace, stale, explanation, Relevance.steps(trace), Relevance.of(trace, stale, explanation));
  }

  public int hiddenCount() {
    return steps.cardinality() - relevant.cardinality();
  }
}
