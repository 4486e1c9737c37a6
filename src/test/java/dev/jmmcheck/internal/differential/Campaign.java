package dev.jmmcheck.internal.differential;

import dev.jmmcheck.internal.differential.Comparison.Result;
import dev.jmmcheck.internal.differential.Exploration.Budget;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Compares one program after another, shrinks those that disagree, and keeps the counts. */
final class Campaign implements AutoCloseable {
  /** A smaller program gets more runs, so that a rare outcome is not lost by bad luck. */
  private static final int RUNS_TO_SHRINK = 80;

  private final Budget budget;
  private final int runs;
  private final Consumer<Disagreement> onFound;
  private final RealJvm jvm = new RealJvm();
  private final Map<String, Integer> counts = new TreeMap<>();
  private final List<Disagreement> disagreements = new ArrayList<>();

  /** A shrunk program, and the seeds of all programs that disagree and have its operations. */
  record Disagreement(List<Long> seeds, RandomProgram program, String detail) {
    @Override
    public String toString() {
      return "seeds %s, features %s\n%s\n%s"
          .formatted(seeds, new TreeSet<>(program.features()), detail.strip(), Source.of(program));
    }
  }

  Campaign(Budget budget, int runs, Consumer<Disagreement> onFound) {
    this.onFound = onFound;
    this.budget = budget;
    this.runs = runs;
  }

  void compare(long seed, RandomProgram program) {
    counts.merge("programs", 1, Integer::sum);
    var comparison = new Comparison(program, budget);
    Result alone = count("usual search", comparison.alone());
    if (alone.disagrees()) {
      report(seed, program, alone, Comparison::alone);
    }
    if (alone.kind() != Result.Kind.AGREES) {
      return;
    }
    Set<Reduction> off = EnumSet.allOf(Reduction.class);
    Result full = count("without any reduction", comparison.without(off));
    if (full.kind() == Result.Kind.SKIPPED) {
      // The JDK's own queueing and parking is what usually makes a search too large.
      off = EnumSet.complementOf(EnumSet.of(Reduction.SHORTCUTS));
      full = count("else with shortcuts alone", comparison.without(off));
    }
    if (full.disagrees()) {
      reportReductions(seed, program, comparison, off, full);
    } else if (runs > 0 && KernelThreads.areVisible()) {
      Result real = count("real JVM", comparison.withRealRuns(jvm, seed, runs));
      if (real.disagrees()) {
        int more = Math.max(runs, RUNS_TO_SHRINK);
        report(seed, program, real, smaller -> smaller.withRealRuns(jvm, seed, more));
      }
    }
  }

  List<Disagreement> disagreements() {
    return disagreements;
  }

  int count(String what) {
    return counts.getOrDefault(what, 0);
  }

  String summary() {
    var text = new StringBuilder();
    counts.forEach((what, count) -> text.append("%6d %s\n".formatted(count, what)));
    text.append("%6d distinct disagreements\n".formatted(disagreements.size()));
    disagreements.forEach(disagreement -> text.append('\n').append(disagreement));
    return text.toString();
  }

  @Override
  public void close() {
    jvm.close();
  }

  private Result count(String side, Result result) {
    String how =
        switch (result.kind()) {
          case AGREES -> "passed";
          case SKIPPED -> "skipped, " + result.detail().replaceAll("Program\\.java:\\d+: ", "");
          case DISAGREES -> "FAILED";
        };
    counts.merge(side + ": " + how, 1, Integer::sum);
    return result;
  }

  /** Blames one reduction, if turning it off is enough. */
  private void reportReductions(
      long seed, RandomProgram program, Comparison comparison, Set<Reduction> off, Result found) {
    if (isRepeat(seed, program)) {
      return;
    }
    for (Reduction reduction : off) {
      Result result = comparison.without(Set.of(reduction));
      if (result.disagrees()) {
        report(seed, program, result, smaller -> smaller.without(Set.of(reduction)));
        return;
      }
    }
    report(seed, program, found, smaller -> smaller.without(off));
  }

  private void report(
      long seed, RandomProgram program, Result found, Function<Comparison, Result> side) {
    if (isRepeat(seed, program)) {
      return;
    }
    for (RandomProgram smaller : program.smaller()) {
      var comparison = new Comparison(smaller, budget);
      Result alone = comparison.alone();
      Result result = alone.kind() == Result.Kind.AGREES ? side.apply(comparison) : alone;
      if (result.disagrees()) {
        report(seed, smaller, result, side);
        return;
      }
    }
    var disagreement = new Disagreement(new ArrayList<>(List.of(seed)), program, found.detail());
    disagreements.add(disagreement);
    onFound.accept(disagreement);
  }

  /** Shrinking is slow, so a program with every operation of a shrunk one is put down to that. */
  private boolean isRepeat(long seed, RandomProgram program) {
    for (Disagreement known : disagreements) {
      if (codeOf(program).containsAll(codeOf(known.program()))) {
        known.seeds().add(seed);
        return true;
      }
    }
    return false;
  }

  private static Set<String> codeOf(RandomProgram program) {
    return program.templates().map(Template::code).collect(Collectors.toSet());
  }
}
