package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.history.Referee;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.trace.Violation;
import java.util.List;

/**
 * Connects the {@link Referee} to JPF's search. A specification's model runs within one transition,
 * on JPF's heap, and makes no events.
 */
public final class Histories {
  private final Execution execution;
  private final Graph graph;
  private final UndoLog undoLog;
  private final Referee referee;
  private boolean hasClient;
  private boolean judging;
  private int judge;

  Histories(Execution execution, Graph graph, UndoLog undoLog, MemoryModel model) {
    this.execution = execution;
    this.graph = graph;
    this.undoLog = undoLog;
    // A time limit ends the whole process, so there is nothing to poll.
    referee = new Referee(model, () -> {}, undoLog::onUndo);
  }

  public Referee referee() {
    return referee;
  }

  /** Whether the scenario is reporting calls or running a model. */
  public boolean isJudging() {
    return judging;
  }

  /** JPF's number for the object that reports the calls, or 0 if no check has been opened. */
  public int judge() {
    return judge;
  }

  public void noteClient() {
    if (!hasClient) {
      hasClient = true;
      undoLog.onUndo(() -> hasClient = false);
    }
  }

  boolean hasUncheckedClient() {
    return hasClient && judge == 0;
  }

  public void open(int thread, int newJudge, boolean lockFree) {
    referee.open(graph, thread, graph.eventCount(thread), lockFree);
    int old = judge;
    judge = newJudge;
    undoLog.onUndo(() -> judge = old);
    execution.sideEffects().note(thread, SideEffects.GLOBAL_STATE);
  }

  public void invoke(int thread, int call) {
    referee.invoke(call, thread, graph.eventCount(thread));
  }

  public void respond(int thread, int call) {
    if (!referee.respond(call, graph.eventCount(thread))) {
      failAsNotLockFree(thread);
    }
  }

  public void beginJudging() {
    judging = true;
    undoLog.onUndo(() -> judging = false);
    referee.beginJudging();
  }

  public int[] question(int thread) {
    // A side effect, so that the loop over the questions is not taken for a spin loop.
    execution.sideEffects().note(thread, SideEffects.GLOBAL_STATE);
    return referee.question();
  }

  public void close() {
    judging = false;
    if (!referee.isExplained()) {
      execution.fail(Violation.Kind.NOT_LINEARIZABLE, referee.describeFailure(), List.of());
    }
    referee.close();
  }

  /** Checks a failed try against the specification, which may forbid waiting. */
  void judgeWait(int thread, int tryStart) {
    if (judging) {
      referee.noteWait();
    } else if (referee.forbidsWait(thread, tryStart)) {
      failAsNotLockFree(thread);
    }
  }

  private void failAsNotLockFree(int thread) {
    execution.fail(
        Violation.Kind.NOT_LOCK_FREE, "a call waits for another thread", List.of(thread));
  }
}
