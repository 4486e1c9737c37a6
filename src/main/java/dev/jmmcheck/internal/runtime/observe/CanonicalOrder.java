package dev.jmmcheck.internal.runtime.observe;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import java.util.ArrayList;
import java.util.List;

/**
 * Orders a graph that is consistent under sc as an interleaving. Whatever writes nothing runs as
 * soon as it can, and of the writes that can run, that of the lowest thread does.
 */
final class CanonicalOrder {
  private final Graph graph;
  private final int[] positions;

  /** The next standstill, or the end of the graph. All older events run before it. */
  private int standstill;

  private CanonicalOrder(Graph graph) {
    this.graph = graph;
    standstill = standstillFrom(0);
    positions = new int[graph.threadLimit()];
  }

  /** The events, with an update given by its read. */
  static List<Integer> of(Graph graph) {
    var order = new CanonicalOrder(graph);
    List<Integer> events = new ArrayList<>();
    for (int event = order.next(); event != NONE; event = order.next()) {
      events.add(event);
      order.positions[graph.thread(event)] += graph.isRead(event) && graph.updates(event) ? 2 : 1;
    }
    return events;
  }

  /** Whether the order of this event among those of other threads can make a difference. */
  static boolean isStep(Graph graph, int event) {
    return graph.locationOf(event) != NONE
        && (graph.mode(event) != Mode.PLAIN || graph.locationAt(event).allowsRaces());
  }

  private int next() {
    int write = NONE;
    for (int thread = 0; thread < positions.length; thread++) {
      int event =
          positions[thread] < graph.eventCount(thread)
              ? graph.eventAt(thread, positions[thread])
              : NONE;
      if (event != NONE && event < standstill && canRun(event)) {
        if (writeOf(event) == NONE || !isStep(graph, event)) {
          return event;
        }
        write = write == NONE ? event : write;
      }
    }
    if (write == NONE && standstill < graph.size()) {
      int reached = standstill;
      standstill = standstillFrom(reached + 1);
      return reached;
    }
    return write;
  }

  private int standstillFrom(int first) {
    int event = first;
    while (event < graph.size() && (graph.shape(event) & Shape.STANDSTILL) == 0) {
      event++;
    }
    return event;
  }

  private boolean canRun(int event) {
    if (!hasRun(graph.previous(event)) || (graph.isRead(event) && !hasRun(graph.source(event)))) {
      return false;
    }
    if (graph.kind(event) == EventKind.JOIN) {
      return canJoin(graph.thread(event));
    }
    int write = writeOf(event);
    if (write == NONE) {
      return true;
    }
    Location location = graph.locationAt(write);
    int overwritten = location.writeAt(graph.place(write) - 1);
    int read = graph.newestReader(location, overwritten);
    while (read != NONE && (read == event || hasRun(read))) {
      read = graph.earlierReader(read);
    }
    return read == NONE && hasRun(overwritten);
  }

  /** {@code Threads.run} joins none of its threads until all have ended. */
  private boolean canJoin(int thread) {
    for (int position = positions[thread]; position < graph.eventCount(thread); position++) {
      int event = graph.eventAt(thread, position);
      if (graph.kind(event) != EventKind.JOIN) {
        break;
      }
      if (!hasRun(graph.lastEvent(graph.otherThread(event)))) {
        return false;
      }
    }
    return true;
  }

  private int writeOf(int event) {
    if (graph.isRead(event)) {
      return graph.updates(event)
          ? graph.eventAt(graph.thread(event), graph.position(event) + 1)
          : NONE;
    }
    return graph.isWrite(event) ? event : NONE;
  }

  private boolean hasRun(int event) {
    return event == NONE || positions[graph.thread(event)] > graph.position(event);
  }
}
