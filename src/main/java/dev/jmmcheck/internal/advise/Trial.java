package dev.jmmcheck.internal.advise;

import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.model.LoadBuffering;
import dev.jmmcheck.internal.runtime.observe.Survey;
import dev.jmmcheck.internal.trace.Assumption;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** One check of the scenario, with some modes changed. */
record Trial(Conclusion conclusion, Survey survey) {
  boolean verified() {
    return conclusion.status() == Conclusion.Status.VERIFIED;
  }

  boolean violated() {
    return conclusion.status() == Conclusion.Status.VIOLATED;
  }

  boolean verifiesAsFullyAs(Trial other) {
    return verified() && !addsLoadBufferingTo(other) && addedRelianceTo(other).isEmpty();
  }

  /** With load buffering and without. */
  Set<String> outcomes() {
    Set<String> all = new TreeSet<>(conclusion.findings().outcomes().keySet());
    all.addAll(conclusion.findings().cyclic().outcomes().keySet());
    return all;
  }

  /** Whether it has a load-buffering note that the other lacks, or has it for more accesses. */
  boolean addsLoadBufferingTo(Trial other) {
    return hasLoadBuffering()
        && !(other.hasLoadBuffering()
            && other.survey.loadBuffering().containsAll(survey.loadBuffering()));
  }

  /** A note that the other lacks, by which this relies on more than Java promises. */
  Optional<String> addedRelianceTo(Trial other) {
    return Stream.of(Assumption.TEARING, Assumption.WEAK_FENCE, Assumption.PARK_ORDER)
        .map(Assumption::note)
        .filter(conclusion.findings().notes()::contains)
        .filter(note -> !other.conclusion.findings().notes().contains(note))
        .findFirst();
  }

  private boolean hasLoadBuffering() {
    return conclusion.findings().notes().contains(LoadBuffering.NOTE);
  }
}
