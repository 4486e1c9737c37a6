package dev.jmmcheck.internal.model;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;

/** Spots where a cycle of program order and reads-from, which no search explores, could matter. */
public final class LoadBuffering {
  /** The note that a result then carries. */
  public static final String NOTE = "load-buffering";

  private LoadBuffering() {}

  /** Whether a read causes this write without happening before it, and could else have read it. */
  public static boolean couldReachEarlierRead(Graph graph, int write) {
    if (graph.everyCauseHappensBefore(write)) {
      return false;
    }
    Location location = graph.locationAt(write);
    int floor = -1;
    for (int read = graph.earlierAccess(write); read != NONE; read = graph.earlierAccess(read)) {
      if (graph.isRead(read) && graph.causes(read, write) && !graph.happensBefore(read, write)) {
        floor = floor < 0 ? floorOf(graph, write) : floor;
        if (!precedesOlderWrite(graph, location, read, floor)) {
          return true;
        }
      }
    }
    return false;
  }

  /** The last place in coherence order that the write is bound to follow. */
  private static int floorOf(Graph graph, int write) {
    int floor = 0;
    for (int other = graph.earlierAccess(write);
        other != NONE;
        other = graph.earlierAccess(other)) {
      if (graph.happensBefore(other, write)) {
        floor = Math.max(floor, graph.place(graph.isRead(other) ? graph.source(other) : other));
      }
    }
    return floor;
  }

  /** Coherence keeps a read from seeing past a write that the read happens before. */
  private static boolean precedesOlderWrite(Graph graph, Location location, int read, int floor) {
    for (int place = floor; place > graph.place(graph.source(read)); place--) {
      if (graph.happensBefore(read, location.writeAt(place))) {
        return true;
      }
    }
    return false;
  }
}
