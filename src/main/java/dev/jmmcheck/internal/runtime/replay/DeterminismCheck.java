package dev.jmmcheck.internal.runtime.replay;

import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Script;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.search.Search;
import java.util.Objects;

/** Runs a complete execution again: even a scenario with only one must do the same twice. */
public final class DeterminismCheck extends Script {
  private String surplus = "a thread waits where it had ended";

  private DeterminismCheck() {}

  /** Returns how the second run ended, and refuses if it differs from the one just made. */
  public static Ending confirm(Search search, Execution execution) {
    Ending first =
        execution.searchRuns.wasPlain() ? Ending.COMPLETE : execution.searchRuns.runPlainly(search);
    if (first != Ending.COMPLETE) {
      return first;
    }
    long digest = execution.run.digest();
    String outcome = execution.outcomes.outcome();
    var repetition = new DeterminismCheck();
    Ending ending = execution.runOnce(search, repetition);
    if (ending == Ending.BLOCKED || ending == Ending.FAILED) {
      throw Termination.unrepeatable(
          ending == Ending.FAILED ? "it fails where it had passed" : repetition.surplus);
    }
    if (ending == Ending.COMPLETE) {
      String again = execution.outcomes.outcome();
      if (!Objects.equals(outcome, again)) {
        throw Termination.unrepeatable(
            "it records the outcome " + again + " instead of " + outcome);
      }
      if (digest != execution.run.digest()) {
        throw Termination.unrepeatable("it writes other values");
      }
    }
    return ending;
  }

  @Override
  public boolean allowsEpilogue() {
    return true;
  }

  @Override
  public boolean isTurnOf(ScenarioThread thread) {
    return false;
  }

  @Override
  public void awaitsTurn(ScenarioThread thread, LinkedSite site) {
    surplus =
        "%s goes on to %s at %s where it had ended"
            .formatted(thread.displayName(), site.site.operation(), SourceLines.of(site));
  }
}
