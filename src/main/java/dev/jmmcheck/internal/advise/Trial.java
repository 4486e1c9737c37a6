package dev.jmmcheck.internal.advise;

import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.model.LoadBuffering;
import dev.jmmcheck.internal.runtime.observe.Survey;

/** One check of the scenario, with some modes changed. */
record Trial(Conclusion conclusion, Survey survey) {
  boolean verified() {
    return conclusion.status() == Conclusion.Status.VERIFIED;
  }

  boolean violated() {
    return conclusion.status() == Conclusion.Status.VIOLATED;
  }

  /** Whether it has a load-buffering note that the other lacks, or has it for more accesses. */
  boolean addsLoadBufferingTo(Trial other) {
    return hasLoadBuffering()
        && !(other.hasLoadBuffering()
            && other.survey.loadBuffering().containsAll(survey.loadBuffering()));
  }

  private boolean hasLoadBuffering() {
    return conclusion.findings().notes().contains(LoadBuffering.NOTE);
  }
}
