package dev.jmmcheck.internal.report;

import dev.jmmcheck.internal.trace.Trace;
import java.util.BitSet;

/**
 * A trace, with what every view of it needs to know.
 *
 * @param steps the ids of all events but the setup
 * @param relevant those of them that have a part in the failure
 */
record Story(
    Trace trace, StaleReads stale, Explanation explanation, BitSet steps, BitSet relevant) {
  static Story of(Trace trace) {
    var stale = new StaleReads(trace);
    var explanation = new Explanation(trace, stale);
    return new Story(
        trace, stale, explanation, Relevance.steps(trace), Relevance.of(trace, stale, explanation));
  }

  int hiddenCount() {
    return steps.cardinality() - relevant.cardinality();
  }
}
