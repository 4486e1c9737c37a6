package dev.jmmcheck.internal.runtime.engine;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.replay.DeterminismCheck;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.runtime.sampling.Runs;
import dev.jmmcheck.internal.runtime.sampling.Work;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.search.Search;
import dev.jmmcheck.internal.trace.Trace;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Explores one work item after another, with a copy of the scenario's classes of its own. Local
 * threads, checkpoints, shards and clusters all stand on {@link #explore}.
 */
final class Worker implements Explores, AutoCloseable {
  private final Check check;
  private final Supervisor supervisor;
  private final Execution execution;
  private Search search;
  private boolean hasGraphToRun;
  private boolean hasCompletedOne;
  private int refinementsMade;
  private int classesOfFirstRun;
  private @Nullable String limitReached;

  /** The run at which the search and the execution still stand, if the last slice met a stop. */
  private @Nullable WorkItem stoppedAt;

  /** The node that the search would try next, if the last slice ran out of budget. */
  private @Nullable WorkItem pausedBefore;

  /** Must be called on the {@code Carrier} that will work. */
  Worker(Check check, Program program, Supervisor supervisor) {
    this.check = check;
    this.supervisor = supervisor;
    execution = new Execution(check, new Linker(program, Set.of()), supervisor, false);
    search = execution.newSearch();
    check.observer().meet(execution);
  }

  /**
   * Explores an item in the order of one worker, until its end, a stop, or the end of the budget.
   * Going on with a slice's rest costs nothing; any other item costs a run for each step to it.
   *
   * @param item with at least the refinements of the one before
   * @throws Refusal if the scenario cannot be checked
   */
  @Override
  public Slice explore(WorkItem item, Budget budget) {
    var tally = new Tally();
    Ending ending = reach(item);
    if (ending == null && (hasGraphToRun || search.advance())) {
      ending = runAll(tally, budget);
    }
    tally.spend(0, search.takeSteps());
    tally.sawRace = search.sawRace();
    tally.sawLoadBuffering = search.sawLoadBuffering();
    tally.assume(execution.assumptions.made());
    Range rest = null;
    Stop stop = null;
    int[] next = search.nextPath();
    if (ending != null) {
      String limit = limitReached != null ? limitReached : execution.termination.limitReached();
      stop = new Stop(ending, Range.pathOf(search.path()), limit);
      stoppedAt = item.at(stop.path());
    } else if (next != null) {
      rest = item.range().from(Range.pathOf(next));
      pausedBefore = item.at(rest.first());
    }
    return new Slice(tally.totals(), rest, stop, classesOfFirstRun, isExclusive());
  }

  /** A bare trace of the failure that some worker has found. */
  Trace guideTo(WorkItem failure) {
    if (!failure.equals(stoppedAt)) {
      requireEnding(reach(failure) == null ? runOnce() : null, Ending.FAILED);
    }
    return Runs.guideToFailure(execution, search, check);
  }

  @Override
  public void close() {
    execution.close();
  }

  /** Returns the ending that stops the slice, or null if none does. */
  private @Nullable Ending runAll(Tally tally, Budget budget) {
    do {
      Ending ending = runAndCount(tally);
      if (ending != Ending.COMPLETE && ending != Ending.BLOCKED) {
        return ending;
      }
    } while (!budget.isSpent(tally.work(), search.alternatives() > 1 && !isExclusive())
        && search.advance());
    return null;
  }

  /** Runs the search's current graph, and does all that belongs to one execution. */
  private Ending runAndCount(Tally tally) {
    Ending ending = runOnce();
    if (ending == Ending.COMPLETE && !hasCompletedOne) {
      ending = DeterminismCheck.confirm(search, execution);
    }
    if (ending == Ending.COMPLETE) {
      ending = check.observer().completed(search, execution, !hasCompletedOne);
    }
    if (ending == Ending.COMPLETE) {
      hasCompletedOne = true;
      count(tally);
    } else if (ending == Ending.BLOCKED) {
      tally.block();
    } else {
      return ending;
    }
    tally.spend(Work.ofRun(search.graph()), search.takeSteps());
    return ending;
  }

  private void count(Tally tally) {
    String outcome = execution.outcomes.outcome();
    tally.complete(outcome);
    if (search.sawRace()) {
      tally.lookForRace(outcome, search.graph());
    }
    check.tuning().onComplete().accept(search.graph());
  }

  private boolean isExclusive() {
    return execution.opaque.changesOutsideState();
  }

  private Ending runOnce() {
    limitReached = search.racingAccess() == NONE ? supervisor.stopReason() : null;
    if (limitReached != null) {
      return Ending.LIMIT;
    }
    Ending ending = Runs.ofWorker(execution, search);
    if (classesOfFirstRun == 0) {
      classesOfFirstRun = execution.linker.program.classCount();
    }
    return ending;
  }

  /**
   * Makes the item's refinements and goes to its start. Returns null, or else a limit met on the
   * way.
   */
  private @Nullable Ending reach(WorkItem item) {
    if (item.refinements().size() < refinementsMade) {
      throw new IllegalStateException("an item of an earlier round");
    }
    boolean goesOn = item.at(item.range().first()).equals(pausedBefore);
    pausedBefore = null;
    hasGraphToRun = false;
    while (refinementsMade < item.refinements().size()) {
      WorkItem restart = item.refinement(refinementsMade);
      if (!restart.equals(stoppedAt) && !runUntilRestart(restart)) {
        return Ending.LIMIT;
      }
      execution.refine();
      refinementsMade++;
    }
    if (!goesOn && !follow(item)) {
      return Ending.LIMIT;
    }
    List<Integer> last = item.range().last();
    if (!last.isEmpty()) {
      search.endWith(last.size() - 1, last.get(last.size() - 1));
    }
    return null;
  }

  private boolean runUntilRestart(WorkItem restart) {
    Ending ending = follow(restart) ? runOnce() : Ending.LIMIT;
    if (ending == Ending.COMPLETE) {
      ending = DeterminismCheck.confirm(search, execution);
    }
    if (ending != Ending.LIMIT && ending != Ending.PINNED) {
      requireEnding(ending, Ending.RESTART);
    }
    return ending != Ending.LIMIT;
  }

  private boolean follow(WorkItem item) {
    execution.loopBounds.setBound(item.loopBound());
    stoppedAt = null;
    search = execution.newSearch();
    execution.assumptions.forget();
    hasGraphToRun = true;
    hasCompletedOne = false;
    for (int step : item.range().first()) {
      Ending ending = hasGraphToRun ? runOnce() : Ending.BLOCKED;
      if (ending == Ending.LIMIT) {
        return false;
      }
      // Only the last step of a path is this item's own work.
      search.takeSteps();
      Boolean reached =
          (ending == Ending.COMPLETE || ending == Ending.BLOCKED) ? search.follow(step) : null;
      if (reached == null) {
        throw Termination.unrepeatable("another worker does not reach the same execution");
      }
      hasGraphToRun = reached;
    }
    return true;
  }

  private static void requireEnding(@Nullable Ending ending, Ending expected) {
    if (ending != expected) {
      throw Termination.unrepeatable("another worker's run of the same execution ends otherwise");
    }
  }
}
