package dev.jmmcheck.internal.runtime.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that another process needs to go on with a search. Each node of the round's tree is either
 * counted in one stretch, or in the rest of one. A run that has failed or reached a limit is not
 * counted, and so is made again.
 *
 * @param deal a digest of how the round is dealt out to shards, or 0 if it is not
 * @param millis how long the search has run, for the progress line and the estimate
 */
public record SearchState(
    Round round, int deal, List<Stretch> stretches, SamplingPosition sampling, long millis) {
  /**
   * A part of the round, in the order of one worker.
   *
   * @param item the number of the dealt item in which it begins
   * @param rest what follows the runs that are counted, unless the stretch is finished
   * @param elsewhere whether it is another shard's
   */
  public record Stretch(int item, Totals counted, @Nullable Range rest, boolean elsewhere) {}

  public static SearchState atStartOf(Round round) {
    var everything = new Stretch(0, Totals.NONE, Range.EVERYTHING, false);
    return new SearchState(round, 0, List.of(everything), SamplingPosition.START, 0);
  }
}
