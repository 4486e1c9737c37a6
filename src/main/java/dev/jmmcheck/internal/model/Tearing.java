package dev.jmmcheck.internal.model;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;

/**
 * Spots where it could matter that a plain access to a long or a double may be made in two halves
 * (JLS 17.7). That takes a race, and two values that differ in both halves.
 */
public final class Tearing {
  private Tearing() {}

  /**
   * Whether an access and those stored before it could give a value that is half of each of two.
   */
  public static boolean couldMixHalves(Graph graph, int access) {
    Location location = graph.locationAt(access);
    if (!location.allowsRaces()
        || !location.hasPlainAccess()
        || !Shape.type(graph.shape(access)).mayTear()) {
      return false;
    }
    if (graph.isRead(access)) {
      for (int place = floorOf(graph, access); place <= location.writeCount(); place++) {
        int write = location.writeAt(place);
        if (write < access && readMixes(graph, access, write)) {
          return true;
        }
      }
      return false;
    }
    int other = graph.earlierAccess(access);
    for (; other != NONE; other = graph.earlierAccess(other)) {
      if (isUnordered(graph, other, access)
          && (graph.isRead(other)
              ? readMixes(graph, other, access) && graph.place(access) > floorOf(graph, other)
              : writesMix(graph, other, access))) {
        return true;
      }
    }
    return false;
  }

  /** Whether a read could take one half from its source, and one from a write that it may see. */
  private static boolean readMixes(Graph graph, int read, int write) {
    return differInBothHalves(graph.valueRead(read), graph.valueOf(graph.locationAt(read), write))
        && (graph.mode(read) == Mode.PLAIN
            || maySeeHalfOf(graph, read, write)
            || maySeeHalfOf(graph, read, graph.source(read)));
  }

  private static boolean maySeeHalfOf(Graph graph, int read, int write) {
    return write != NONE && graph.mode(write) == Mode.PLAIN && isUnordered(graph, write, read);
  }

  /** Whether two unordered writes could leave a half each in memory. */
  private static boolean writesMix(Graph graph, int one, int other) {
    return (graph.mode(one) == Mode.PLAIN || graph.mode(other) == Mode.PLAIN)
        && differInBothHalves(graph.operand(one), graph.operand(other));
  }

  /** The place in coherence order of the last write that a read is bound to see. */
  private static int floorOf(Graph graph, int read) {
    Location location = graph.locationAt(read);
    int place = graph.place(graph.source(read));
    while (place > 0 && isUnordered(graph, location.writeAt(place), read)) {
      place--;
    }
    return place;
  }

  /** A read that acquires is unordered with its source, since it might have come earlier. */
  private static boolean isUnordered(Graph graph, int earlier, int access) {
    return !Consistency.sees(graph, earlier, graph.previous(access), graph.finalView(access));
  }

  private static boolean differInBothHalves(long one, long other) {
    long difference = one ^ other;
    return (int) difference != 0 && difference >>> Integer.SIZE != 0;
  }
}
