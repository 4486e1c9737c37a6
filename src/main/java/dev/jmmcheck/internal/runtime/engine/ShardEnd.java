package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.trace.Findings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a shard has ended.
 *
 * @param findings its own, which always have a failure or a limit
 * @param sampled the failure among its random executions, if any; the findings may have another
 * @param cycles those of the whole second pass alone, if its part has called for that
 */
public record ShardEnd(
    Findings findings, @Nullable Findings sampled, @Nullable Findings cycles, Share share) {
  ShardEnd withCycles(@Nullable Findings found) {
    return new ShardEnd(findings, sampled, found, share);
  }

  /**
   * A shard's part in the last round that it has reached.
   *
   * @param deal as in {@link SearchState}
   * @param pieces its own, in order, up to the first that has a stop
   * @param halt why it was told to stop, if it was
   * @param whole whether the pieces are all that one worker would explore
   * @param sampledDue the work after which one worker alone finds the sampled failure
   */
  public record Share(
      Round round,
      int deal,
      List<Piece> pieces,
      @Nullable String halt,
      boolean whole,
      long sampledDue) {}

  /**
   * What has been found from the start of a dealt item on.
   *
   * @param open whether some of it is left
   */
  public record Piece(int item, Totals totals, @Nullable Stop stop, boolean open) {}
}
