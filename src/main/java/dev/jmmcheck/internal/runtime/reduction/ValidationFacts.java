package dev.jmmcheck.internal.runtime.reduction;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Step;

/**
 * What {@link Validations} and its guard ask of the graph, which a run and a prediction must answer
 * alike. All else that they ask depends on the history of one thread.
 */
public final class ValidationFacts {
  private ValidationFacts() {}

  /**
   * The load that has found what a step expects, if only loads of its thread follow it and the
   * search has added no other thread's event since that it could revisit; or else NONE.
   */
  public static int loadBefore(Graph graph, Step step) {
    int end = graph.eventCount(step.thread);
    int first = Math.max(0, end - UnconfirmedAccesses.MAX_EVENTS - 1);
    int next = NONE;
    for (int position = end - 1; position >= first; position--) {
      int read = graph.eventAt(step.thread, position);
      if (!graph.isRead(read) || graph.isUpdate(read)) {
        return NONE;
      }
      int stampAfter =
          graph.wasRevisited(read) ? graph.stamp(graph.source(read)) + 2 : graph.stamp(read) + 1;
      if (next == NONE ? read != graph.size() - 1 : graph.stamp(next) != stampAfter) {
        return NONE;
      }
      if (graph.locationOf(read) == step.location) {
        return graph.valueRead(read) == step.expected ? read : NONE;
      }
      next = read;
    }
    return NONE;
  }

  /** The first write after a load's source that has another value, or NONE. */
  public static int firstChangeAfter(Graph graph, int load) {
    Location location = graph.locationAt(load);
    for (int place = graph.place(graph.source(load)) + 1; place <= location.writeCount(); place++) {
      if (graph.operand(location.writeAt(place)) != graph.valueRead(load)) {
        return location.writeAt(place);
      }
    }
    return NONE;
  }

  /** Whether every write that this one depends on happens before it. */
  public static boolean followsItsPast(Graph graph, int write) {
    for (int thread = 0; thread < graph.threadLimit(); thread++) {
      for (int position = graph.happenedCount(write, thread);
          position < graph.eventCount(thread)
              && graph.isDependency(graph.eventAt(thread, position), write);
          position++) {
        if (graph.isWrite(graph.eventAt(thread, position))) {
          return false;
        }
      }
    }
    return true;
  }
}
