package dev.jmmcheck.internal.jpf.host;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Puts a graph's events in an order that is easy to read. The search adds each write as early as it
 * can, so in its order nearly every read would look stale.
 */
final class Listing {
  private final Graph graph;
  private final BitSet unlisted = new BitSet();
  private final int[] positions;

  private Listing(Graph graph) {
    this.graph = graph;
    positions = new int[graph.threadLimit()];
  }

  /** The wanted events, which must include their causes. An update is listed as its read. */
  static List<Integer> of(Graph graph, IntPredicate wanted) {
    var listing = new Listing(graph);
    for (int event = 0; event < graph.size(); event++) {
      boolean isWriteHalf = graph.isWrite(event) && graph.isUpdate(event);
      listing.unlisted.set(event, wanted.test(isWriteHalf ? event - 1 : event));
    }
    List<Integer> events = new ArrayList<>();
    for (int event = listing.next(0); event != NONE; event = listing.next(graph.thread(event))) {
      events.add(event);
      int end = Math.max(event, listing.writeOf(event)) + 1;
      listing.unlisted.clear(event, end);
      listing.positions[graph.thread(event)] += end - event;
    }
    return events;
  }

  private int next(int lastThread) {
    int best = NONE;
    int bestCost = Integer.MAX_VALUE;
    for (int thread = 0; thread < positions.length; thread++) {
      int event =
          positions[thread] < graph.eventCount(thread)
              ? graph.eventAt(thread, positions[thread])
              : NONE;
      if (isUnlisted(event) && !isUnlisted(graph.previous(event)) && !isUnlisted(awaited(event))) {
        int change = graph.kind(event) == EventKind.JOIN ? 2 : thread == lastThread ? 0 : 1;
        int cost = 4 * disorder(event) + change;
        if (cost < bestCost) {
          best = event;
          bestCost = cost;
        }
      }
    }
    return best;
  }

  private int awaited(int event) {
    if (graph.kind(event) == EventKind.JOIN) {
      return graph.lastEvent(graph.otherThread(event));
    }
    return graph.isRead(event) ? graph.source(event) : NONE;
  }

  /** 1 for a write that would make a read stale, 2 for one that would overtake an earlier write. */
  private int disorder(int event) {
    int write = writeOf(event);
    int disorder = 0;
    for (int place = graph.place(write) - 1; place >= 0; place--) {
      Location location = graph.locationAt(write);
      int earlier = location.writeAt(place);
      if (isUnlisted(earlier)) {
        return 2;
      }
      int read = graph.newestReader(location, earlier);
      for (; read != NONE; read = graph.earlierReader(read)) {
        disorder |= read != event && isUnlisted(read) ? 1 : 0;
      }
    }
    return disorder;
  }

  private int writeOf(int event) {
    if (graph.isRead(event)) {
      return graph.updates(event) ? event + 1 : NONE;
    }
    return graph.isWrite(event) ? event : NONE;
  }

  private boolean isUnlisted(int event) {
    return event != NONE && unlisted.get(event);
  }
}
