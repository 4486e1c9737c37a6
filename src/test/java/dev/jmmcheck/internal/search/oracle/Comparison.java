package dev.jmmcheck.internal.search.oracle;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Violation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives one program to both the engine and the enumerator. */
final class Comparison {
  private static final Limits LIMITS = Limits.DEFAULT.withLoopBound(Replay.LOOP_BOUND);

  final Enumerator expected;

  private final String[] tokens;
  private final MemoryModel model;

  Comparison(String program, MemoryModel model) {
    this.tokens = program.split(" ", -1);
    this.model = model;
    expected =
        new Enumerator(
            model,
            /* interpreted= */ true,
            new int[Program.LOCATIONS.length()],
            machine -> Program.run(tokens, machine));
  }

  /** How the engine, run under the given model, departs from the enumerator; empty if not. */
  String differenceUnder(MemoryModel engineModel) {
    List<String> reported = new ArrayList<>();
    Findings found = check(engineModel, true, graph -> reported.add(Fingerprint.of(graph)));
    String passed =
        expected.completeExecutions().isEmpty() ? "no execution ran to its end" : "verified";
    String verdict = expected.hasLivelock() ? Violation.Kind.LIVELOCK.name() : passed;
    if (!verdictOf(found).equals(verdict)) {
      return "expected " + verdict + " but got " + verdictOf(found);
    }
    if (expected.hasLivelock()) {
      return "";
    }
    // The search starts over when it learns that a location needs events; the last pass counts.
    Stream<String> graphs = reported.stream().skip(reported.size() - found.executions());
    Stream<String> expectedGraphs = expected.completeExecutions().stream().map(Fingerprint::of);
    String difference =
        difference("outcome", expected.outcomes(), found.outcomes())
            + difference("graph", count(expectedGraphs), count(graphs));
    if (found.executions() != expected.completeExecutions().size()) {
      difference += "\nexecutions: " + found.executions();
    }
    if (found.sawRace() != expected.hasRace()) {
      difference += "\nrace flag: " + found.sawRace();
    }
    String strict = verdictOf(check(engineModel, false, graph -> {}));
    if (!strict.equals(expected.hasRace() ? Violation.Kind.DATA_RACE.name() : passed)) {
      difference += "\nwith races forbidden: " + strict;
    }
    return difference;
  }

  /** What some samples have found under the given model, and the graphs of the complete ones. */
  Findings sample(MemoryModel engineModel, int samples, Set<String> graphs) {
    return check(
        engineModel, true, LIMITS.withSamples(samples), graph -> graphs.add(Fingerprint.of(graph)));
  }

  Set<String> expectedGraphs() {
    return expected.completeExecutions().stream().map(Fingerprint::of).collect(Collectors.toSet());
  }

  String difference() {
    return differenceUnder(model);
  }

  private static Map<String, Long> count(Stream<String> graphs) {
    return graphs.collect(Collectors.groupingBy(graph -> graph, Collectors.counting()));
  }

  private static String difference(
      String what, Map<String, Long> expected, Map<String, Long> found) {
    TreeSet<String> keys = new TreeSet<>(expected.keySet());
    keys.addAll(found.keySet());
    StringBuilder text = new StringBuilder();
    for (String key : keys) {
      long wanted = expected.getOrDefault(key, 0L);
      long got = found.getOrDefault(key, 0L);
      if (wanted != got) {
        text.append("\n%s %s: found %d times, not %d".formatted(what, key, got, wanted));
      }
    }
    return text.toString();
  }

  private Findings check(MemoryModel engineModel, boolean allowRaces, Consumer<Graph> onComplete) {
    return check(engineModel, allowRaces, LIMITS, onComplete);
  }

  private Findings check(
      MemoryModel engineModel, boolean allowRaces, Limits limits, Consumer<Graph> onComplete) {
    return EmbeddedEngine.check(
        new Scenario(CellMachine.class.getName(), "main", List.of(tokens)),
        new Semantics(engineModel, allowRaces, List.of(), List.of()),
        limits,
        CellMachine.class.getClassLoader(),
        // The fingerprint has the events of the main thread too.
        Tuning.DEFAULT.without(Reduction.EPILOGUE).showingGraphs(onComplete));
  }

  private static String verdictOf(Findings findings) {
    if (findings.failure() != null) {
      Violation violation = findings.failure().violation();
      return violation.kind() == Violation.Kind.ASSERTION
          ? violation.message()
          : violation.kind().name();
    }
    // What follows a colon is advice.
    return findings.limitReached() == null ? "verified" : findings.limitReached().split(":")[0];
  }
}
