package dev.jmmcheck.internal.differential;

import dev.jmmcheck.internal.differential.Exploration.Budget;
import dev.jmmcheck.internal.differential.Exploration.Status;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Holds the checker's usual search of one program to other searches, and to real runs. */
final class Comparison {
  /** How one side compares with the usual search. */
  record Result(Kind kind, String detail) {
    enum Kind {
      AGREES,
      SKIPPED,
      DISAGREES
    }

    boolean disagrees() {
      return kind == Kind.DISAGREES;
    }
  }

  private static final Result AGREES = new Result(Result.Kind.AGREES, "");

  private final Compiled compiled;
  private final Budget budget;
  private final boolean mayRace;
  private final Exploration usual;

  Comparison(RandomProgram program, Budget budget) {
    mayRace = program.features().contains(Feature.UNLOCKED_ITERATION);
    this.budget = budget;
    compiled = Compiled.of(Source.of(program));
    usual = Exploration.of(compiled, EnumSet.noneOf(Reduction.class), budget);
  }

  /** Whether the usual search has every outcome, as the other comparisons need. */
  Result alone() {
    return judge(usual);
  }

  /** What an incomplete search has found counts too, but what it lacks does not. */
  Result without(Set<Reduction> reductions) {
    Exploration full = Exploration.of(compiled, reductions, budget);
    List<Outcome> lost = missing(full.outcomes(), usual.outcomes());
    if (!lost.isEmpty()) {
      return disagreement("found only without " + reductions, lost);
    }
    if (full.status() != Status.COMPLETE) {
      Result result = judge(full);
      return result.disagrees()
          ? new Result(result.kind(), "without " + reductions + ", " + result.detail())
          : result;
    }
    List<Outcome> invented = missing(usual.outcomes(), full.outcomes());
    return invented.isEmpty() ? AGREES : disagreement("found only with " + reductions, invented);
  }

  Result withRealRuns(RealJvm jvm, long seed, int runs) {
    Set<Outcome> seen = jvm.run(compiled, usual.outcomes(), seed, runs);
    if (seen.isEmpty()) {
      return new Result(Result.Kind.SKIPPED, "every run spins");
    }
    List<Outcome> lost = missing(seen, usual.outcomes());
    return lost.isEmpty() ? AGREES : disagreement("seen on a real JVM but not explored", lost);
  }

  private Result judge(Exploration found) {
    return switch (found.status()) {
      case COMPLETE -> AGREES;
      case INCOMPLETE -> new Result(Result.Kind.SKIPPED, "incomplete");
      case REFUSED -> new Result(Result.Kind.SKIPPED, "refused: " + found.detail());
      case RACE ->
          mayRace
              ? new Result(Result.Kind.SKIPPED, "has a data race")
              : new Result(Result.Kind.DISAGREES, "a race is reported: " + found.detail());
      case WRONG -> new Result(Result.Kind.DISAGREES, "the check goes wrong: " + found.detail());
    };
  }

  private Result disagreement(String how, List<Outcome> outcomes) {
    return new Result(
        Result.Kind.DISAGREES,
        how + ":\n" + list(outcomes) + "the usual search finds:\n" + list(usual.outcomes()));
  }

  private static List<Outcome> missing(Set<Outcome> outcomes, Set<Outcome> from) {
    return outcomes.stream().filter(outcome -> !from.contains(outcome)).toList();
  }

  private static String list(Collection<Outcome> outcomes) {
    return outcomes.stream().map(o -> "  " + o + "\n").sorted().collect(Collectors.joining());
  }
}
