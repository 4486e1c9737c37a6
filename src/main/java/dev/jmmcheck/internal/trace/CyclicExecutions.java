package dev.jmmcheck.internal.trace;

import java.util.Collections;
import java.util.Set;
import java.util.SortedMap;

/**
 * The complete executions in which a read sees a write that comes after it.
 *
 * @param outcomes how many recorded each outcome
 * @param racyOutcomes the outcomes that one with an allowed race recorded
 */
public record CyclicExecutions(
    long count, SortedMap<String, Long> outcomes, Set<String> racyOutcomes) {
  public static final CyclicExecutions NONE =
      new CyclicExecutions(0, Collections.emptySortedMap(), Set.of());
}
