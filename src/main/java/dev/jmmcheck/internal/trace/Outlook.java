package dev.jmmcheck.internal.trace;

import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * What lies ahead of a search that has run out of time.
 *
 * @param executions an estimate of the complete executions in all
 * @param secondsLeft the same for the rest of the search, at the pace so far
 * @param locations those at which it branches most, with their shares from 0 to 1, largest first
 * @param threads the same for threads
 * @param symmetryMayHelp whether threads run the same task, and nothing was seen to tell them apart
 */
public record Outlook(
    double executions,
    double secondsLeft,
    List<Share> locations,
    List<Share> threads,
    boolean symmetryMayHelp) {
  private static final int MAX_SHARES = 4;
  private static final double LEAST_SHARE = 0.05;

  /** A name, and its part of the branching. */
  public record Share(String name, double part) {}

  /** The few names with the largest parts of the sum. */
  public static List<Share> largestOf(Map<String, Double> amounts) {
    double sum = amounts.values().stream().mapToDouble(Double::doubleValue).sum();
    List<Share> all =
        amounts.entrySet().stream()
            .map(each -> new Share(each.getKey(), each.getValue() / sum))
            .filter(share -> share.part > 0)
            .sorted(Comparator.comparingDouble(Share::part).reversed().thenComparing(Share::name))
            .toList();
    return all.stream()
        .filter(share -> share.part >= LEAST_SHARE * all.get(0).part)
        .limit(MAX_SHARES)
        .toList();
  }
}
