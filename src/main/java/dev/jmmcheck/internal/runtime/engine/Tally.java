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

/**
 * What a search has seen so far. A new figure needs a field here, a component of {@link Totals},
 * and a line in each of {@link #add} and {@link #totals}.
 */
final class Tally {
  private final Map<String, long[]> outcomes = new HashMap<>();
  private final Set<String> racyOutcomes = new HashSet<>();
  private final Map<Assumption, List<SourceLine>> assumptions = new EnumMap<>(Assumption.class);
  long executions;
  long blocked;

  private long workOfRuns;
  private long steps;

  boolean sawRace;
  boolean sawLoadBuffering;

  static Tally of(Totals totals) {
    var tally = new Tally();
    tally.add(totals);
    return tally;
  }

  /** Adds the figures of a later stretch of the search. */
  void add(Totals later) {
    executions += later.executions();
    blocked += later.blocked();
    workOfRuns += later.workOfRuns();
    steps += later.steps();
    sawRace |= later.sawRace();
    sawLoadBuffering |= later.sawLoadBuffering();
    later
        .outcomes()
        .forEach(
            (outcome, count) ->
                outcomes.computeIfAbsent(outcome, unused -> new long[1])[0] += count);
    racyOutcomes.addAll(later.racyOutcomes());
    assume(later.assumptions());
  }

  Totals totals() {
    return new Totals(
        executions,
        blocked,
        workOfRuns,
        steps,
        sawRace,
        sawLoadBuffering,
        outcomeCounts(),
        racyOutcomes.stream().sorted().toList(),
        new EnumMap<>(assumptions));
  }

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

  /** Adds only what a progress line needs. */
  void addEffortOf(Tally other) {
    executions += other.executions;
    spend(other.workOfRuns, other.steps);
  }

  void block() {
    blocked++;
  }

  /** An assumption keeps the lines of the first run that has made it. */
  void assume(Map<Assumption, List<SourceLine>> made) {
    made.forEach(assumptions::putIfAbsent);
  }

  /** The loops that have been stopped at their bound, or null if none has. */
  @Nullable List<SourceLine> boundedLoops() {
    return assumptions.get(Assumption.LOOP_BOUND);
  }

  void lookForRace(@Nullable String outcome, Graph complete) {
    if (outcome != null && !racyOutcomes.contains(outcome) && Races.anyIn(complete)) {
      racyOutcomes.add(outcome);
    }
  }

  Findings findings(@Nullable Trace failure, @Nullable Throwable thrown, @Nullable String limit) {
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
        outcomeCounts(),
        List.copyOf(notes),
        sawRace,
        Set.copyOf(racyOutcomes),
        Map.copyOf(noteLines),
        RacyFields.UNKNOWN,
        0,
        null,
        CyclicExecutions.NONE);
  }

  private SortedMap<String, Long> outcomeCounts() {
    SortedMap<String, Long> counts = new TreeMap<>();
    outcomes.forEach((outcome, count) -> counts.put(outcome, count[0]));
    return counts;
  }
}
