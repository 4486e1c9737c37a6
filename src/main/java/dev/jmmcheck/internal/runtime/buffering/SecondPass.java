package dev.jmmcheck.internal.runtime.buffering;

import dev.jmmcheck.internal.model.LoadBuffering;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.runtime.replay.Replayer;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.run.Extra;
import dev.jmmcheck.internal.runtime.run.Progress;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.runtime.sampling.Runs;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Assumption;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Trace;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Explores load buffering once the search has ended with that note. It finds a violation, or takes
 * the note away, or leaves it if a limit or a cycle that it cannot run has stood in the way.
 */
public final class SecondPass {
  public static final String OUT_OF_TIME =
      "the time limit was reached in the second pass (--timeout)";

  private final Check check;
  private final Findings first;
  private final Supervisor supervisor;
  private volatile @Nullable CycleSearch current;

  private SecondPass(Check check, Findings first, @Nullable Duration timeLeft) {
    // A cycle fixes the events of particular threads, so they are no longer each other's copies.
    // And it may begin with a try that has failed, which hints would keep from running.
    this.check =
        check.with(
            check
                .tuning()
                .without(Reduction.SYMMETRY, Reduction.CONFIRMATIONS, Reduction.KNOWN_WAITS));
    this.first = first;
    supervisor = new Supervisor(timeLeft);
  }

  /**
   * Adds the second pass to the findings of a whole search, if they call for one.
   *
   * @param spent how much of the check's time that search has taken
   */
  public static Findings after(Findings first, Check check, Duration spent) {
    return after(first, check, spent, runs -> first.executions() + first.blocked() < runs);
  }

  /** The same, for a caller that has not counted all runs of the search. */
  public static Findings after(
      Findings first, Check check, Duration spent, LongPredicate searchHasFewerRuns) {
    if (!isDue(first, check)) {
      return first;
    }
    Duration timeout = check.limits().timeout();
    var pass = new SecondPass(check, first, timeout == null ? null : timeout.minus(spent));
    Findings both =
        pass.supervisor.run(
            () -> pass.explore(searchHasFewerRuns),
            limit -> first,
            elapsed -> pass.showProgress(spent.plus(elapsed)));
    return isDue(both, check) ? both.withLimit(pass.whyIncomplete()) : both;
  }

  public static boolean isDue(Findings first, Check check) {
    return check.has(Extra.LOAD_BUFFERING)
        && first.failure() == null
        && first.limitReached() == null
        && first.notes().contains(LoadBuffering.NOTE);
  }

  /** Unless the user has asked for the whole pass, the time limit is only one more budget. */
  private @Nullable String whyIncomplete() {
    if (Thread.currentThread().isInterrupted()) {
      return "the check was interrupted";
    }
    return supervisor.isOutOfTime() && check.has(Extra.ALL_LOAD_BUFFERING) ? OUT_OF_TIME : null;
  }

  private void showProgress(Duration elapsed) {
    CycleSearch search = current;
    long cyclic = search == null ? 0 : search.count();
    check
        .tuning()
        .onProgress()
        .accept(new Progress(first.executions() + cyclic, Double.NaN, elapsed));
  }

  private Findings explore(LongPredicate searchHasFewerRuns) {
    Program program = check.newProgramForCycles();
    var effort = new Effort(searchHasFewerRuns, check.has(Extra.ALL_LOAD_BUFFERING));
    try (var execution = new Execution(check, new Linker(program, Set.of()), supervisor, false)) {
      execution.loopBounds.setBound(check.limits().loopBoundOr(Integer.MAX_VALUE));
      while (true) {
        execution.assumptions.forget();
        var search = new CycleSearch(execution, supervisor, effort);
        current = search;
        Ending ending;
        try {
          ending = search.explore();
        } catch (Refusal beyondTheSearch) {
          // The search itself stands, and the note says what it leaves out.
          ending = Ending.ERROR;
        }
        if (ending == Ending.FAILED) {
          return supervisor.untimed(() -> confirm(search, execution));
        } else if (ending != Ending.RESTART && ending != Ending.PINNED) {
          return conclude(search, execution, ending == Ending.COMPLETE && search.coversAll());
        }
        execution.refine();
      }
    }
  }

  private Findings confirm(CycleSearch search, Execution execution) {
    Trace guide = Runs.guideToFailure(execution, search.search(), check);
    return first.withFailureOf(
        new Replayer(check, execution.linker.program, supervisor).confirm(guide));
  }

  private Findings conclude(CycleSearch search, Execution execution, boolean coversAll) {
    Map<String, List<SourceLine>> lines = new HashMap<>(first.noteLines());
    execution.assumptions.made().forEach((made, where) -> lines.putIfAbsent(made.note(), where));
    List<String> notes =
        Arrays.stream(Assumption.values())
            .map(Assumption::note)
            .filter(
                note ->
                    note.equals(LoadBuffering.NOTE)
                        ? !coversAll
                        : first.notes().contains(note) || lines.containsKey(note))
            .toList();
    return first.withCycles(search.executions(), notes, Map.copyOf(lines));
  }
}
