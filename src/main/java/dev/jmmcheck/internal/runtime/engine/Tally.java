package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.model.Races;
import dev.jmmcheck.internal.runtime.sampling.Work;
import dev.jmmcheck.internal.trace.Assumption;
import dev.jmmcheck.internal.trace.CyclicExecutions;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.RacyFields;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Trace;
import java.util.ArrayList;
import java.util.EnumMap;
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
  private final Map<String, long[]> outcomes = new HashMap<>();
  private final Set<String> racyOutcomes = new HashSet<>();
  long executions;
  long blocked;

  private long workOfRuns;
  private long steps;

  boolean sawRace;
  boolean sawLoadBuffering;
  Map<Assumption, List<SourceLine>> assumptions = Map.of();

  void complete(@Nullable String outcome) {
    executions++;
    if (outcome != null) {
      outcomes.computeIfAbsent(outcome, unused -> new long[1])[0]++;
    }
  }

  void spend(long onRun, long onSteps) {
    workOfRuns += onRun;
    steps += onSteps;
  }

  /** In units of {@link Work}. */
  long work() {
    return workOfRuns + Work.ofSteps(steps);
  }

  void block() {
    blocked++;
  }

  void assume(Map<Assumption, List<SourceLine>> made) {
    assumptions = made;
  }

  /** Adds the figures of a later stretch of the search. */
  void addCounts(Tally other) {
    executions += other.executions;
    blocked += other.blocked;
    workOfRuns += other.workOfRuns;
    steps += other.steps;
    sawRace |= other.sawRace;
    sawLoadBuffering |= other.sawLoadBuffering;
    Map<Assumption, List<SourceLine>> both = new EnumMap<>(Assumption.class);
    both.putAll(other.assumptions);
    both.putAll(assumptions);
    assumptions = both;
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
      notes.add(Assumption.LOAD_BUFFERING.note());
    }
    Map<String, List<SourceLine>> noteLines = new HashMap<>();
    // A failure stands whatever was left unexplored.
    if (failure == null) {
      assumptions.forEach(
          (assumption, lines) -> {
            notes.add(assumption.note());
            noteLines.put(assumption.note(), lines);
          });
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
        Set.copyOf(racyOutcomes),
        Map.copyOf(noteLines),
        RacyFields.UNKNOWN,
        0,
        null,
        CyclicExecutions.NONE);
  }
}
