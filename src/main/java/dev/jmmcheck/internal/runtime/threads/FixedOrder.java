package dev.jmmcheck.internal.runtime.threads;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;

/**
 * An order of new events that depends on the graph alone, and not on how a run has followed it: the
 * thread of the newest event goes on while it can, and then the one with the lowest number.
 */
public final class FixedOrder {
  private FixedOrder() {}

  /** Whether another thread comes before this one, which is about to add an event. */
  public static boolean mustYield(RunState run, ScenarioThread thread) {
    Graph graph = run.graph();
    int newest = graph.size() == 0 ? 0 : graph.thread(graph.size() - 1);
    if (newest == thread.id) {
      return false;
    }
    boolean yields = canGoOn(run.thread(newest));
    for (int id = 0; !yields && id < thread.id; id++) {
      yields = canGoOn(run.thread(id));
    }
    return yields;
  }

  private static boolean canGoOn(ScenarioThread thread) {
    return thread.state == State.NEW
        || thread.state == State.NEEDS_TURN
        || (thread.state == State.JOINING && Scheduler.haveEnded(thread.joined));
  }
}
