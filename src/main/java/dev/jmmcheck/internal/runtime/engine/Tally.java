package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.model.LoadBuffering;
import dev.jmmcheck.internal.model.Races;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Trace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a search has seen so far. */
final class Tally {
  /** Says that a weak compare-and-set could have failed more often in a row than was explored. */
  private static final String WEAK_FAILURES_NOTE = "weak-cas-bound";

  private final Map<String, long[]> outcomes = new HashMap<>();
  private final Set<String> racyOutcomes = new HashSet<>();
  long executions;
  long blocked;
  double share;
  boolean sawRace;
  boolean sawLoadBuffering;
  boolean cutWeakFailures;

  void complete(@Nullable String outcome) {
    executions++;
    if (outcome != null) {
      outcomes.computeIfAbsent(outcome, unused -> new long[1])[0]++;
    }
  }

  void addCounts(Tally other) {
    executions += other.executions;
    blocked += other.blocked;
    share += other.share;
    sawRace |= other.sawRace;
    sawLoadBuffering |= other.sawLoadBuffering;
    cutWeakFailures |= other.cutWeakFailures;
  }

  void addOutcomes(Tally other) {
    other.outcomes.forEach(
        (outcome, count) ->
            outcomes.computeIfAbsent(outcome, unused -> new long[1])[0] += count[0]);
    racyOutcomes.addAll(other.racyOutcomes);
  }

  void lookForRace(@Nullable String outcome, Graph complete) {
    if (outcome == null || racyOutcomes.contains(outcome)) {
      return;
    }
    for (int event = 0; event < complete.size(); event++) {
      if ((complete.isRead(event) || complete.isWrite(event))
          && Races.partnerOf(complete, event) != Graph.NONE) {
        racyOutcomes.add(outcome);
        return;
      }
    }
  }

  Findings findings(@Nullable Trace failure, @Nullable Throwable thrown, @Nullable String limit) {
    SortedMap<String, Long> counts = new TreeMap<>();
    outcomes.forEach((outcome, count) -> counts.put(outcome, count[0]));
    List<String> notes = new ArrayList<>();
    if (sawLoadBuffering) {
      notes.add(LoadBuffering.NOTE);
    }
    if (cutWeakFailures) {
      notes.add(WEAK_FAILURES_NOTE);
    }
    return new Findings(
        failure,
        thrown,
        limit,
        executions,
        blocked,
        counts,
        List.copyOf(notes),
        sawRace,
        Set.copyOf(racyOutcomes));
  }
}
