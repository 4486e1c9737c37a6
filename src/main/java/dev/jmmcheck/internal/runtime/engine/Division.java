package dev.jmmcheck.internal.runtime.engine;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How a search is spread over time and machines.
 *
 * @param start where an earlier process has left off, if one has
 * @param checkpoint is given the state at the start, every few seconds, and at the end
 * @param cluster what explores in place of the local workers
 */
public record Division(
    @Nullable SearchState start,
    @Nullable Consumer<SearchState> checkpoint,
    @Nullable Cluster cluster) {
  public static final Division NONE = new Division(null, null, null);
}
