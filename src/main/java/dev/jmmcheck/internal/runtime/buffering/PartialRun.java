package dev.jmmcheck.internal.runtime.buffering;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Script;
import dev.jmmcheck.internal.search.Exploration;

/**
 * Runs the events of a graph that is part of an execution, and stops each thread after its last.
 */
class PartialRun extends Script implements Exploration {
  private final Graph graph;

  PartialRun(Graph graph) {
    this.graph = graph;
  }

  /** Whether a thread has more to do in a graph, where it has to end if another joins it. */
  static boolean hasMore(Graph graph, int thread, int position) {
    if (position < graph.eventCount(thread)) {
      return true;
    }
    for (int event = 0; event < graph.size(); event++) {
      if (graph.kind(event) == EventKind.JOIN && graph.otherThread(event) == thread) {
        return true;
      }
    }
    return false;
  }

  @Override
  public Graph graph() {
    return graph;
  }

  @Override
  public int add(Step step) {
    throw new IllegalStateException("no thread has the turn to add an event");
  }

  @Override
  public int racingAccess() {
    return NONE;
  }

  @Override
  public boolean isDeadEnd(int lastEvent) {
    return false;
  }

  @Override
  public boolean isTurnOf(ScenarioThread thread) {
    return false;
  }

  @Override
  public boolean needs(ScenarioThread thread) {
    return hasMore(graph, thread.id, thread.position);
  }
}
