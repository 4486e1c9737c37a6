package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.history.HistoryChecker;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.trace.Violation;
import java.util.List;

/**
 * Connects the {@link HistoryChecker} to JPF's search. A specification's model runs within one
 * transition, on JPF's heap, and makes no events.
 */
public final class Histories {
  private final Execution execution;
  private final Graph graph;
  private final UndoLog undoLog;
  private final HistoryChecker checker;
  private boolean hasClient;
  private boolean judging;
  private int judge;

  Histories(Execution execution, Graph graph, UndoLog undoLog, MemoryModel model) {
    this.execution = execution;
    this.graph = graph;
    this.undoLog = undoLog;
    // A time limit ends the whole process, so there is nothing to poll.
    checker = new HistoryChecker(model, () -> {}, undoLog::onUndo);
  }

  public HistoryChecker checker() {
    return checker;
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
    checker.open(graph, thread, graph.eventCount(thread), lockFree);
    int old = judge;
    judge = newJudge;
    undoLog.onUndo(() -> judge = old);
    execution.sideEffects().note(thread, SideEffects.GLOBAL_STATE);
  }

  public void invoke(int thread, int call) {
    checker.invoke(call, thread, graph.eventCount(thread));
  }

  public void respond(int thread, int call) {
    if (!checker.respond(call, graph.eventCount(thread))) {
      failAsNotLockFree(thread);
    }
  }

  public void beginDeciding() {
    judging = true;
    undoLog.onUndo(() -> judging = false);
    checker.beginDeciding();
  }

  public int[] question(int thread) {
    // A side effect, so that the loop over the questions is not taken for a spin loop.
    execution.sideEffects().note(thread, SideEffects.GLOBAL_STATE);
    return checker.question();
  }

  public void close() {
    judging = false;
    if (!checker.isLinearizable()) {
      execution.fail(Violation.Kind.NOT_LINEARIZABLE, checker.describeFailure(), List.of());
    }
    checker.close();
  }

  /** Checks a failed try against the specification, which may forbid waiting. */
  void judgeWait(int thread, int tryStart) {
    if (judging) {
      checker.noteWait();
    } else if (checker.forbidsWait(thread, tryStart)) {
      failAsNotLockFree(thread);
    }
  }

  private void failAsNotLockFree(int thread) {
    execution.fail(
        Violation.Kind.NOT_LOCK_FREE, "a call waits for another thread", List.of(thread));
  }
}
