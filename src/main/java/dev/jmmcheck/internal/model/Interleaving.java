package dev.jmmcheck.internal.model;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import java.util.Arrays;

/** The order that every interleaving of a graph must keep: po, rf, co and rb, transitively. */
public final class Interleaving {
  private int[] firstReached = new int[0];
  private int[] pending = new int[0];

  /** The write that follows, in coherence order, the one that an access makes or reads. */
  static int overwriter(Graph graph, int event) {
    if (graph.locationOf(event) == NONE) {
      return NONE;
    }
    Location location = graph.locationAt(event);
    int place = graph.place(graph.isRead(event) ? graph.source(event) : event);
    return place < location.writeCount() ? location.writeAt(place + 1) : NONE;
  }

  /** Whether a path leads from one event to the other, or they are the same. */
  public boolean mustPrecede(Graph graph, int from, int to) {
    int threads = graph.threadLimit();
    if (firstReached.length < threads || pending.length <= graph.size()) {
      firstReached = new int[2 * threads];
      pending = new int[2 * graph.size() + 1];
    }
    Arrays.fill(firstReached, 0, threads, Integer.MAX_VALUE);
    int pendingCount = 0;
    pending[pendingCount++] = from;
    while (pendingCount > 0) {
      int root = pending[--pendingCount];
      if (graph.causes(root, to)) {
        return true;
      }
      if (firstReached[graph.thread(root)] > graph.position(root)) {
        for (int thread = 0; thread < threads; thread++) {
          pendingCount = reachEffects(graph, root, thread, pendingCount);
        }
      }
    }
    return false;
  }

  /** Reaches the events of one thread that {@code root} causes, and queues their overwriters. */
  private int reachEffects(Graph graph, int root, int thread, int pendingCount) {
    int count = pendingCount;
    int position = Math.min(firstReached[thread], graph.eventCount(thread));
    while (position > 0 && graph.causes(root, graph.eventAt(thread, position - 1))) {
      firstReached[thread] = --position;
      int overwriter = overwriter(graph, graph.eventAt(thread, position));
      if (overwriter != NONE) {
        pending[count++] = overwriter;
      }
    }
    return count;
  }
}
