package dev.jmmcheck.internal.runtime.buffering;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.sampling.Work;
import java.util.function.LongPredicate;

/**
 * What the second pass may spend unless the user has asked for all of it. It is counted in runs and
 * in units of {@link Work}, so that the result is the same on every machine.
 */
final class Effort {
  /** Some 60,000 runs of 50 events are always allowed. */
  private static final long LEAST_WORK = 5_000_000;

  /** Some 2,500,000 such runs are never exceeded. */
  private static final long MOST_WORK = 200_000_000;

  private static final int RUNS_PER_RUN_OF_SEARCH = 10;

  private final LongPredicate searchHasFewerRuns;
  private final boolean unlimited;
  private long runs;
  private long work;

  Effort(LongPredicate searchHasFewerRuns, boolean unlimited) {
    this.searchHasFewerRuns = searchHasFewerRuns;
    this.unlimited = unlimited;
  }

  void addRun(Graph graph) {
    runs++;
    work += Work.ofRun(graph);
  }

  void addSteps(long steps) {
    work += Work.ofSteps(steps);
  }

  boolean isSpent(int classes) {
    long weighed = work * Work.weightOf(classes);
    return !unlimited
        && (weighed > MOST_WORK
            || (weighed > LEAST_WORK
                && searchHasFewerRuns.test((runs - 1) / RUNS_PER_RUN_OF_SEARCH + 1)));
  }
}
