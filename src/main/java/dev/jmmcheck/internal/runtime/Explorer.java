package dev.jmmcheck.internal.runtime;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.search.Search;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Trace;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/** Runs a scenario along every graph that the search finds, until one fails or none is left. */
final class Explorer {
  private final Check check;
  private final Supervisor supervisor;
  private final Consumer<Graph> onComplete;
  private volatile Tally tally = new Tally();

  Explorer(Check check, Supervisor supervisor, Consumer<Graph> onComplete) {
    this.check = check;
    this.supervisor = supervisor;
    this.onComplete = onComplete;
  }

  Findings soFar(String limit) {
    return tally.findings(null, null, limit);
  }

  Findings explore() {
    Program program = check.newProgram();
    Trace guide;
    try (var execution = new Execution(check, new Linker(program, Set.of()), supervisor, false)) {
      Search search;
      Ending ending;
      do {
        tally = new Tally();
        search = new Search(check.semantics().model());
        ending = exhaust(search, execution);
        if (ending == Ending.PINNED) {
          execution.scheduler.switchToThreads();
        }
      } while (ending == Ending.RESTART || ending == Ending.PINNED);
      tally.sawRace = search.sawRace();
      tally.sawLoadBuffering = search.sawLoadBuffering();
      tally.cutWeakFailures = execution.cutWeakFailures;
      if (ending == Ending.LIMIT) {
        return soFar(Objects.requireNonNull(execution.limitReached));
      }
      if (ending == Ending.COMPLETE) {
        return tally.executions > 0
            ? tally.findings(null, null, null)
            : soFar("no execution ran to its end");
      }
      // What has been found is reported, however late it is.
      supervisor.stopKeepingTime();
      execution.scheduler.switchToThreads();
      guide = FailureLog.guideTo(search, execution, check);
    }
    Findings replayed = new Replayer(check, program, supervisor).confirm(guide);
    return tally.findings(replayed.failure(), replayed.thrown(), replayed.limitReached());
  }

  private Ending exhaust(Search search, Execution execution) {
    Tally seen = tally;
    do {
      if (search.racingAccess() != NONE) {
        return Ending.FAILED;
      }
      execution.limitReached = supervisor.stopReason();
      Ending ending =
          execution.limitReached != null ? Ending.LIMIT : execution.run(search, Script.UNSCRIPTED);
      if (ending == Ending.COMPLETE && seen.executions == 0) {
        ending = runAgain(search, execution);
      }
      if (ending == Ending.COMPLETE) {
        String outcome = execution.outcomes.outcome();
        seen.complete(outcome);
        if (search.sawRace()) {
          seen.lookForRace(outcome, search.graph());
        }
        onComplete.accept(search.graph());
      } else if (ending == Ending.BLOCKED) {
        seen.blocked++;
      } else {
        return ending;
      }
    } while (search.advance());
    return Ending.COMPLETE;
  }

  /** Even a scenario with one execution must show that it does the same twice. */
  private static Ending runAgain(Search search, Execution execution) {
    long digest = execution.digest();
    String outcome = execution.outcomes.outcome();
    var repetition = new Repetition(execution);
    Ending ending = execution.run(search, repetition);
    if (ending != Ending.COMPLETE && ending != Ending.BLOCKED && ending != Ending.FAILED) {
      return ending;
    }
    if (ending != Ending.COMPLETE) {
      throw Execution.unrepeatable(
          ending == Ending.FAILED ? "it fails where it had passed" : repetition.describeSurplus());
    }
    String again = execution.outcomes.outcome();
    if (!Objects.equals(outcome, again)) {
      throw Execution.unrepeatable("it records the outcome " + again + " instead of " + outcome);
    }
    if (digest != execution.digest()) {
      throw Execution.unrepeatable("it writes other values");
    }
    return ending;
  }

  /** Lets a run follow the graph, but not extend it. */
  private static final class Repetition extends Script {
    private final Execution execution;

    Repetition(Execution execution) {
      this.execution = execution;
    }

    @Override
    boolean isTurnOf(Strand strand) {
      return false;
    }

    String describeSurplus() {
      for (int id = 0; id < execution.scheduler.strandLimit(); id++) {
        Strand strand = execution.scheduler.strand(id);
        if (strand.state == Strand.State.NEEDS_TURN) {
          return strand.displayName() + " goes on where it had ended";
        }
      }
      return "a thread waits where it had ended";
    }
  }
}
