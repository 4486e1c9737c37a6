package dev.jmmcheck.internal.runtime.run;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.model.Waiting;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.Attempts;
import dev.jmmcheck.internal.runtime.reduction.TransientLocks;
import dev.jmmcheck.internal.runtime.sync.CyclingThreads;
import dev.jmmcheck.internal.runtime.sync.Guards;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.Failure;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.trace.Violation.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Judges an execution in which no thread can go on. */
final class Verdicts {
  private final Linker linker;
  private final RunState run;
  private final Termination termination;
  private final TransientLocks transientLocks;
  private final Attempts attempts;
  private final CyclingThreads cycling;

  /** Each gives the refinement to make instead of judging a standstill, or null. */
  private final List<Supplier<@Nullable Runnable>> guards;

  private final Histories histories;
  private final Guards timers;

  Verdicts(
      Linker linker,
      RunState run,
      Termination termination,
      TransientLocks transientLocks,
      Attempts attempts,
      CyclingThreads cycling,
      List<Supplier<@Nullable Runnable>> guards,
      Histories histories,
      Guards timers) {
    this.linker = linker;
    this.run = run;
    this.termination = termination;
    this.transientLocks = transientLocks;
    this.attempts = attempts;
    this.cycling = cycling;
    this.guards = guards;
    this.histories = histories;
    this.timers = timers;
  }

  /** Lets a guard expire if that is all that can happen, and says whether one does. */
  boolean expireGuard() {
    ScenarioThread first = timers.firstToExpire();
    if (first == null || !isStandstill(first)) {
      return false;
    }
    timers.expire(first);
    return true;
  }

  private boolean isStandstill(ScenarioThread first) {
    Graph graph = run.graph();
    if (run.isFollowing()) {
      return first.position < graph.eventCount(first.id)
          && (graph.shape(graph.eventAt(first.id, first.position)) & Shape.STANDSTILL) != 0;
    }
    if (!run.script().isSearch()) {
      return run.script().isAtStandstill();
    }
    return transientLocks.refinement() == null
        && run.exploration().racingAccess() == NONE
        && !anyCouldGoOn()
        && !anyIsCut()
        && cycling.refinement() == null
        && !attempts.wouldMeet()
        && refinementOfStandstill() == null
        && anyUnfinished()
        && Failure.pendingThrowable(run) == null;
  }

  /** Decides how the run ends. */
  void conclude() {
    Runnable refinement = transientLocks.refinement();
    if (refinement != null) {
      termination.conclude(refinement);
      return;
    }
    Failure failure = termination.failure();
    int racingAccess = run.exploration().racingAccess();
    if (racingAccess != NONE && !run.isFollowing()) {
      failure = Failure.race(run.graph(), racingAccess);
    } else if (failure == null && run.isFollowing()) {
      termination.crashed(Termination.unrepeatable(describeFirstMissingEvent()));
      return;
    }
    boolean cut = anyIsCut();
    // The JVM ends with its last other thread, however long a daemon's loop would go on.
    boolean couldGoOn =
        failure == null && (anyCouldGoOn() || attempts.wouldMeet() || (cut && anyUnfinished()));
    boolean anyStopped = cut || cycling.anyIsStopped();
    // A replay stops no thread, so there the one that was stopped could go on like any other.
    Failure lockCycle =
        couldGoOn && (anyStopped || !run.script().isSearch()) ? LockCycles.find(run) : null;
    refinement = failure == null ? cycling.refinement() : null;
    if (refinement == null
        && failure == null
        && (!couldGoOn || (lockCycle != null && run.script().isSearch()))) {
      refinement = refinementOfStandstill();
    }
    if (refinement != null) {
      termination.conclude(refinement);
      return;
    }
    if (failure == null && anyUnfinished()) {
      if (!couldGoOn || anyStopped || run.script().reportsPendingThrowables()) {
        failure = Failure.pendingThrowable(run);
      }
      if (failure == null) {
        failure = couldGoOn ? lockCycle : histories.judgeStandstill(standstill());
      }
      if (failure == null && couldGoOn) {
        cycling.noteFairCycle();
      }
    }
    termination.conclude(
        failure != null ? Ending.FAILED : couldGoOn ? Ending.BLOCKED : Ending.COMPLETE, failure);
  }

  private @Nullable Runnable refinementOfStandstill() {
    for (Supplier<@Nullable Runnable> guard : guards) {
      Runnable refinement = guard.get();
      if (refinement != null) {
        return refinement;
      }
    }
    return null;
  }

  private String describeFirstMissingEvent() {
    int event = 0;
    while (run.hasRun(event)) {
      event++;
    }
    Graph graph = run.graph();
    return run.thread(graph.thread(event)).displayName()
        + " does not get to "
        + linker.describe(graph, event);
  }

  /** Whether a thread is left that keeps the JVM alive. */
  private boolean anyUnfinished() {
    for (int id = 0; id < run.threadLimit(); id++) {
      if (isUnfinished(run.thread(id))) {
        return true;
      }
    }
    return false;
  }

  private boolean anyIsCut() {
    for (int id = 0; id < run.threadLimit(); id++) {
      if (run.thread(id).state == State.WAITING && run.thread(id).cut) {
        return true;
      }
    }
    return false;
  }

  /** Whether some thread could still go on, given time to see a write or a fairer choice. */
  private boolean anyCouldGoOn() {
    for (int id = 0; id < run.threadLimit(); id++) {
      ScenarioThread thread = run.thread(id);
      if (thread.state == State.NEEDS_TURN
          || thread.state == State.SET_ASIDE
          || thread.state == State.NEW
          || (thread.state == State.WAITING
              && !thread.cut
              && !thread.isInCycle()
              && (thread.assumed
                  || !Waiting.isStuck(run.graph(), id, thread.tryStart, this::inFailedTry)))) {
        return true;
      }
    }
    return cycling.anyCouldGoOn() || timers.heldWaitEndsFirst();
  }

  /** The deadlock or livelock of threads that are all stuck. */
  private Failure standstill() {
    List<Integer> waiting = new ArrayList<>();
    List<Integer> joining = new ArrayList<>();
    List<Integer> reads = new ArrayList<>();
    boolean spins = false;
    for (int id = 0; id < run.threadLimit(); id++) {
      ScenarioThread thread = run.thread(id);
      if (isUnfinished(thread) && thread.state == State.WAITING) {
        waiting.add(id);
        spins |= !thread.blocks || timers.expiresInVain(thread);
        for (int position = thread.tryStart; position < thread.position; position++) {
          int event = run.graph().eventAt(id, position);
          if (run.graph().isRead(event)) {
            reads.add(event);
          }
        }
      } else if (isUnfinished(thread)) {
        joining.add(id);
      }
    }
    Kind kind = spins ? Kind.LIVELOCK : Kind.DEADLOCK;
    return new Failure(kind, waiting.isEmpty() ? joining : waiting, reads, null);
  }

  private boolean inFailedTry(int event) {
    ScenarioThread thread = run.thread(run.graph().thread(event));
    return thread.state == State.WAITING && run.graph().position(event) >= thread.tryStart;
  }

  private static boolean isUnfinished(ScenarioThread thread) {
    return thread.state != State.DONE && thread.state != State.UNUSED && !thread.daemon;
  }
}
