package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.search.Search;
import java.util.Objects;

/** Runs a complete execution again: even a scenario with only one must do the same twice. */
final class Repetition extends Script {
  private String surplus = "a thread waits where it had ended";

  private Repetition() {}

  /** Returns how the second run ended, and refuses if it differs from the one just made. */
  static Ending confirm(Search search, Execution execution) {
    long digest = execution.digest();
    String outcome = execution.outcomes.outcome();
    var repetition = new Repetition();
    Ending ending = execution.run(search, repetition);
    if (ending == Ending.BLOCKED || ending == Ending.FAILED) {
      throw Execution.unrepeatable(
          ending == Ending.FAILED ? "it fails where it had passed" : repetition.surplus);
    }
    if (ending == Ending.COMPLETE) {
      String again = execution.outcomes.outcome();
      if (!Objects.equals(outcome, again)) {
        throw Execution.unrepeatable("it records the outcome " + again + " instead of " + outcome);
      }
      if (digest != execution.digest()) {
        throw Execution.unrepeatable("it writes other values");
      }
    }
    return ending;
  }

  @Override
  boolean allowsEpilogue() {
    return true;
  }

  @Override
  boolean isTurnOf(Strand strand) {
    return false;
  }

  @Override
  void awaitsTurn(Strand strand, LinkedSite site) {
    surplus =
        "%s goes on to %s at %s where it had ended"
            .formatted(strand.displayName(), site.site.operation(), Places.of(site));
  }
}
