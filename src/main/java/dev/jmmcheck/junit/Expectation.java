package dev.jmmcheck.junit;

import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.check.RequestedReplay;
import dev.jmmcheck.internal.division.ShardResult;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Spelling;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.opentest4j.AssertionFailedError;

/** What a {@link ModelCheck} must find to pass. */
final class Expectation {
  private final List<String> kinds;
  private final Set<String> outcomes;
  private final Set<String> cyclicOutcomes;
  private final boolean acceptsSamples;

  Expectation(ModelCheck annotation) {
    kinds = Arrays.stream(annotation.expect()).map(Spelling::of).toList();
    outcomes = new TreeSet<>(List.of(annotation.outcomes()));
    cyclicOutcomes = new TreeSet<>(List.of(annotation.cyclicOutcomes()));
    acceptsSamples = annotation.samples() != 0;
    if (!kinds.isEmpty() && !(outcomes.isEmpty() && cyclicOutcomes.isEmpty())) {
      throw new Refusal(
          "expect and outcomes cannot go together: the search stops at the first violation");
    }
  }

  /** Whether it names a violation or an outcome that the check has not found. */
  boolean isMissingFrom(Conclusion conclusion) {
    return kinds.isEmpty()
        ? !outcomes.isEmpty()
            && (conclusion.violation().isPresent()
                || !conclusion.findings().outcomes().keySet().containsAll(outcomes))
        : conclusion.violation().filter(v -> kinds.contains(Spelling.of(v.kind()))).isEmpty();
  }

  /** Fails the test if the conclusion is not the expected one, or else gives the line to print. */
  String require(Conclusion conclusion) {
    FailedAssumptions.requireNone(conclusion);
    if (!kinds.isEmpty()) {
      String found = conclusion.violation().map(v -> Spelling.of(v.kind())).orElse("none");
      if (!kinds.contains(found)) {
        throw failure("expected " + String.join(" or ", kinds) + ", but:\n", conclusion);
      }
      return conclusion.headline() + ", as expected";
    }
    if (conclusion.status() != Conclusion.Status.VERIFIED
        && !(acceptsSamples && conclusion.passedAllSamples())) {
      throw failure("", conclusion);
    }
    requireOutcomes("outcomes", outcomes, conclusion.findings().outcomes().keySet(), conclusion);
    Set<String> cyclic = conclusion.findings().cyclic().outcomes().keySet();
    requireOutcomes("cyclic outcomes", cyclicOutcomes, cyclic, conclusion);
    // Tests that list their outcomes must go on passing, but their authors should know of more.
    String more =
        outcomes.isEmpty() || !cyclicOutcomes.isEmpty()
            ? ""
            : difference("only by load buffering", cyclic, outcomes);
    return (conclusion.headline() + "\n" + more).stripTrailing();
  }

  boolean isOfViolation() {
    return !kinds.isEmpty();
  }

  ShardResult.Expected outcomes() {
    return new ShardResult.Expected(List.copyOf(outcomes), List.copyOf(cyclicOutcomes));
  }

  private static void requireOutcomes(
      String name, Set<String> expected, Set<String> seen, Conclusion conclusion) {
    if (!expected.isEmpty() && !expected.equals(seen)) {
      String message =
          "the "
              + name
              + " are not the expected ones\n"
              + difference("never seen", expected, seen)
              + difference("not expected", seen, expected)
              + conclusion.report();
      throw new AssertionFailedError(message, expected, new TreeSet<>(seen));
    }
  }

  private static AssertionFailedError failure(String preface, Conclusion conclusion) {
    Conclusion saved = conclusion.withTraceSaved();
    String message = preface + saved.report() + "\n";
    Path trace = saved.traceFile();
    if (trace != null && !saved.replayed()) {
      message +=
          "Or in this test, where a debugger can stop it:\n  "
              + RequestedReplay.command(saved.target().scenario(), trace)
              + "\n";
    }
    Throwable thrown = conclusion.findings().thrown();
    return thrown == null
        ? new AssertionFailedError(message)
        : new AssertionFailedError(message, thrown);
  }

  private static String difference(String label, Set<String> these, Set<String> without) {
    return these.stream()
        .filter(outcome -> !without.contains(outcome))
        .map(outcome -> "  " + label + ": \"" + outcome + "\"\n")
        .collect(Collectors.joining());
  }
}
