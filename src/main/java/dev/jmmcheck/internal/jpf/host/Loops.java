package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.graph.Graph;
import java.util.ArrayList;
import java.util.List;

/**
 * A thread that comes back to the head of a loop with nothing changed would only repeat itself, so
 * it waits. The search also makes the same try later, when it may succeed.
 */
public final class Loops {
  private final Graph graph;
  private final UndoLog undoLog;
  private final SideEffects sideEffects;
  private final ThreadStates threadStates;
  private final Histories histories;
  private final FailedTries failedTries;
  private final List<Visit> visits = new ArrayList<>();

  private record Visit(long time, int position, List<Integer> locals) {}

  Loops(
      Graph graph,
      UndoLog undoLog,
      SideEffects sideEffects,
      ThreadStates threadStates,
      Histories histories,
      FailedTries failedTries) {
    this.failedTries = failedTries;
    this.histories = histories;
    this.graph = graph;
    this.undoLog = undoLog;
    this.sideEffects = sideEffects;
    this.threadStates = threadStates;
  }

  /**
   * Is called at the head of a loop.
   *
   * @param mark what this returned at the same head the last time in this call, or 0
   * @param locals the values of the live locals that the loop may assign
   * @return the next mark, or 0 if the thread now waits, or the model that it runs would
   */
  public int visit(int thread, int mark, List<Integer> locals) {
    var visit = new Visit(sideEffects.now(), graph.eventCount(thread), locals);
    failedTries.noteLoopHead(visit.time);
    if (mark == 0) {
      undoLog.add(visits, visit);
      return visits.size();
    }
    Visit last = visits.set(mark - 1, visit);
    undoLog.onUndo(() -> visits.set(mark - 1, last));
    if (!last.locals.equals(locals) || sideEffects.anySince(thread, last.time)) {
      return mark;
    }
    histories.judgeWait(thread, last.position);
    if (histories.isJudging()) {
      return 0;
    }
    if (failedTries.keeps(thread, last.time, last.position)) {
      return mark;
    }
    threadStates.waitForEver(thread, last.position, sideEffects.anyRewriteSince(thread, last.time));
    return 0;
  }
}
