package dev.jmmcheck.internal.search;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;

/** Keeps the events that follow a {@link Shape#STANDSTILL} from going back before it. */
final class Standstills {
  /** Most searches have none, and then need not look for one. */
  private boolean seen;

  private int lastFixedStamp = -1;

  /** Makes the events of a search's first graph final too. */
  void fixAllOf(Graph start) {
    lastFixedStamp = start.size() - 1;
    for (int event = 0; event < start.size(); event++) {
      noteAdded(start.shape(event));
    }
  }

  void noteAdded(int shape) {
    seen |= (shape & Shape.STANDSTILL) != 0;
  }

  /** The stamp up to which no read may be revisited, or -1. */
  int lastFinalStamp(Graph graph) {
    int standstill = newest(graph);
    return Math.max(lastFixedStamp, standstill == NONE ? -1 : graph.stamp(standstill));
  }

  /** The earliest place in coherence order that a new access may read or follow. */
  int floor(Graph graph, int access) {
    int standstill = newest(graph);
    if (standstill == NONE || graph.mode(access) == Mode.PLAIN) {
      return 0;
    }
    Location location = graph.locationAt(access);
    int place = location.writeCount();
    while (place > 0 && location.writeAt(place) > standstill) {
      place--;
    }
    return place;
  }

  private int newest(Graph graph) {
    for (int event = graph.size() - 1; seen && event >= 0; event--) {
      if ((graph.shape(event) & Shape.STANDSTILL) != 0) {
        return event;
      }
    }
    return NONE;
  }
}
