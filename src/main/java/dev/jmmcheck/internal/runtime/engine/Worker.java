package dev.jmmcheck.internal.runtime.engine;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.engine.Segment.Stop;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.replay.DeterminismCheck;
import dev.jmmcheck.internal.runtime.replay.FailureLog;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.runtime.sampling.Work;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.Script;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.search.Search;
import dev.jmmcheck.internal.trace.Trace;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Searches one segment after another, with a copy of the scenario's classes of its own. */
public final class Worker implements AutoCloseable {
  private static final long WORK_BETWEEN_PAUSES = 30_000;

  private final Check check;
  private final Supervisor supervisor;
  private final WorkPool pool;
  private final Execution execution;
  private Search search;
  private boolean hasGraphToRun;
  private int refinementsMade;
  private long workSincePause;
  private @Nullable String limitReached;

  /** Where the search and the execution still stand, if the last segment stopped. */
  private @Nullable WorkItem stoppedAt;

  /** Must be called on the {@code Carrier} that will work. */
  Worker(Check check, Program program, Supervisor supervisor, WorkPool pool) {
    this.check = check;
    this.supervisor = supervisor;
    this.pool = pool;
    execution = new Execution(check, new Linker(program, Set.of()), supervisor, false);
    search = execution.newSearch();
    check.observer().meet(execution);
  }

  /**
   * Works until the search is over.
   *
   * @param betweenRuns is called now and then, and may run other executions on this thread
   */
  void work(Runnable betweenRuns) throws InterruptedException {
    for (Segment segment = pool.take(); segment != null; segment = pool.take()) {
      Stop stop;
      try {
        stop = explore(segment, betweenRuns);
      } catch (RuntimeException | Error e) {
        stop = new Stop(Ending.ERROR, segment.item, null, e);
      }
      boolean halts = stop != null && stop.ending() == Ending.LIMIT && supervisor.isStopping();
      pool.finish(segment, stop, halts);
    }
  }

  /** A bare trace of the failure that some worker has found. */
  Trace guideTo(WorkItem failure) {
    if (!failure.equals(stoppedAt)) {
      requireEnding(reach(failure) == null ? runOnce() : null, Ending.FAILED);
    }
    execution.scheduler.switchToThreads();
    return FailureLog.guideTo(search, execution, check);
  }

  @Override
  public void close() {
    execution.close();
  }

  private @Nullable Stop explore(Segment segment, Runnable betweenRuns) {
    Ending ending = reach(segment.item);
    if (ending == null && (hasGraphToRun || search.advance())) {
      ending = exhaust(segment, betweenRuns);
    }
    Tally tally = segment.tally;
    tally.spend(0, search.takeSteps());
    tally.sawRace = search.sawRace();
    tally.sawLoadBuffering = search.sawLoadBuffering();
    tally.assume(execution.assumptions.made());
    if (ending == null) {
      return null;
    }
    stoppedAt = segment.item.at(WorkItem.pathOf(search.path()));
    return new Stop(
        ending,
        stoppedAt,
        limitReached != null ? limitReached : execution.termination.limitReached(),
        null);
  }

  /** Returns the ending that stops the segment, or null if none does. */
  private @Nullable Ending exhaust(Segment segment, Runnable betweenRuns) {
    Tally tally = segment.tally;
    do {
      Ending ending = runOnce();
      if (tally.executions + tally.blocked == 0) {
        pool.noteClasses(execution.linker.program.classCount());
      }
      if (ending == Ending.COMPLETE && tally.executions == 0) {
        ending = DeterminismCheck.confirm(search, execution);
      }
      if (ending == Ending.COMPLETE) {
        ending = check.observer().completed(search, execution, tally.executions == 0);
      }
      if (ending == Ending.COMPLETE) {
        count(tally);
      } else if (ending == Ending.BLOCKED) {
        tally.block();
      } else {
        return ending;
      }
      long work = Work.ofRun(search.graph());
      long steps = search.takeSteps();
      tally.spend(work, steps);
      workSincePause += work + Work.ofSteps(steps);
      if (workSincePause >= WORK_BETWEEN_PAUSES) {
        workSincePause = 0;
        betweenRuns.run();
      }
      if (pool.hasIdleWorker && !execution.opaque.changesOutsideState()) {
        giveAwayWork(segment);
      }
    } while (!segment.cancelled && search.advance());
    return null;
  }

  private void count(Tally tally) {
    String outcome = execution.outcomes.outcome();
    tally.complete(outcome);
    if (search.sawRace()) {
      tally.lookForRace(outcome, search.graph());
    }
    check.tuning().onComplete().accept(search.graph());
  }

  private void giveAwayWork(Segment segment) {
    int[] path = search.giveAway();
    if (path != null) {
      pool.split(segment, segment.item.at(WorkItem.pathOf(path)));
    }
  }

  /** A failure that may be impossible gives way to a refinement. */
  private Ending runOnce() {
    Ending ending = runGraph();
    Runnable refinement = ending == Ending.FAILED ? execution.refinementOfFailure() : null;
    if (refinement == null) {
      return ending;
    }
    execution.termination.conclude(refinement);
    return Ending.RESTART;
  }

  private Ending runGraph() {
    if (search.racingAccess() != NONE) {
      return Ending.FAILED;
    }
    limitReached = supervisor.stopReason();
    if (limitReached != null) {
      return Ending.LIMIT;
    }
    Ending ending = execution.explore(search);
    if (ending != Ending.FAILED || !execution.epilogue.hasBegun()) {
      return ending;
    }
    // A trace shows the events that lead to the failure, so they must be in the graph.
    ending = execution.runOnce(search, Script.IN_FULL);
    if (ending == Ending.COMPLETE || ending == Ending.BLOCKED) {
      throw Termination.unrepeatable("it passes where it had failed");
    }
    return ending;
  }

  /**
   * Makes the item's refinements and goes to its root. Returns null, or else a limit met on the
   * way.
   */
  private @Nullable Ending reach(WorkItem item) {
    while (refinementsMade < item.refinements().size()) {
      WorkItem restart = item.refinement(refinementsMade);
      if (!restart.equals(stoppedAt) && !runUntilRestart(restart)) {
        return Ending.LIMIT;
      }
      execution.refine();
      refinementsMade++;
    }
    return follow(item) ? null : Ending.LIMIT;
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
    for (int step : item.path()) {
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
