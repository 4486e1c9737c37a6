package dev.jmmcheck.internal.model;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;

/** Data races: two unordered accesses to a location, at least one a write and one plain. */
public final class Races {
  private Races() {}

  /** The newest older access that races with this one, or {@link Graph#NONE}. */
  public static int partnerOf(Graph graph, int access) {
    Location location = graph.locationAt(access);
    if (!location.hasPlainAccess()) {
      return NONE;
    }
    boolean plain = graph.mode(access) == Mode.PLAIN;
    boolean writes = graph.isWrite(access);
    int other = graph.earlierAccess(access);
    for (; other != NONE; other = graph.earlierAccess(other)) {
      boolean otherPlain = graph.mode(other) == Mode.PLAIN;
      if (!Consistency.sees(graph, other, access, graph.finalView(access))) {
        if ((plain || otherPlain) && (writes || graph.isWrite(other))) {
          return other;
        }
      } else if (otherPlain && isBarrierToRaces(graph, other, access)) {
        return NONE;
      }
    }
    return NONE;
  }

  /** Whether any two accesses of a graph race. */
  public static boolean anyIn(Graph graph) {
    for (int event = 0; event < graph.size(); event++) {
      if (graph.locationOf(event) != NONE && partnerOf(graph, event) != NONE) {
        return true;
      }
    }
    return false;
  }

  /** Where a race ends the search, all older accesses happen before any plain write. */
  private static boolean isBarrierToRaces(Graph graph, int plainAccess, int access) {
    return graph.isWrite(plainAccess)
        && !graph.locationAt(access).allowsRaces()
        && graph.finalView(plainAccess) == NONE;
  }
}
