package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.runtime.sampling.Work;
import dev.jmmcheck.internal.trace.Assumption;
import dev.jmmcheck.internal.trace.SourceLine;
import java.util.List;
import java.util.Map;

/**
 * A {@link Tally} as it is saved and sent. Its components are the names in checkpoints and in the
 * results of shards, so they may only be added to; one that a file lacks is read as zero or empty.
 *
 * @param steps what the checks of consistency have cost
 */
public record Totals(
    long executions,
    long blocked,
    long workOfRuns,
    long steps,
    boolean sawRace,
    boolean sawLoadBuffering,
    Map<String, Long> outcomes,
    List<String> racyOutcomes,
    Map<Assumption, List<SourceLine>> assumptions) {
  public static final Totals NONE = new Tally().totals();

  /** In units of {@link Work}. */
  public long work() {
    return workOfRuns + Work.ofSteps(steps);
  }
}
