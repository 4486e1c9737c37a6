package dev.jmmcheck.internal.jpf.host;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.trace.EventOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Puts a graph's events in an order that is easy to read. The search adds each write as early as it
 * can, so in its order nearly every read would look stale.
 */
final class GraphOrder extends EventOrder<Integer> {
  private final Graph graph;
  private final BitSet unlisted = new BitSet();
  private final int[] positions;
  private final List<Integer> listed = new ArrayList<>();

  private GraphOrder(Graph graph) {
    this.graph = graph;
    positions = new int[graph.threadLimit()];
  }

  /** The wanted events, which must include their causes. An update is listed as its read. */
  static List<Integer> of(Graph graph, IntPredicate wanted) {
    var order = new GraphOrder(graph);
    for (int event = 0; event < graph.size(); event++) {
      boolean isWriteHalf = graph.isWrite(event) && graph.isUpdate(event);
      order.unlisted.set(event, wanted.test(isWriteHalf ? event - 1 : event));
    }
    order.listAll();
    return order.listed;
  }

  @Override
  protected List<Integer> candidates() {
    return IntStream.range(0, positions.length)
        .filter(thread -> positions[thread] < graph.eventCount(thread))
        .mapToObj(thread -> graph.eventAt(thread, positions[thread]))
        .filter(
            event ->
                isUnlisted(event)
                    && !isUnlisted(graph.previous(event))
                    && !isUnlisted(awaited(event)))
        .toList();
  }

  @Override
  protected int threadOf(Integer event) {
    return graph.thread(event);
  }

  @Override
  protected boolean isJoin(Integer event) {
    return graph.kind(event) == EventKind.JOIN;
  }

  @Override
  protected void list(Integer event) {
    listed.add(event);
    int end = Math.max(event, writeOf(event)) + 1;
    unlisted.clear(event, end);
    positions[graph.thread(event)] += end - event;
  }

  private int awaited(int event) {
    if (graph.kind(event) == EventKind.JOIN) {
      return graph.lastEvent(graph.otherThread(event));
    }
    return graph.isRead(event) ? graph.source(event) : NONE;
  }

  @Override
  protected Disorder disorderOf(Integer event) {
    int write = writeOf(event);
    Disorder disorder = Disorder.NONE;
    for (int place = graph.place(write) - 1; place >= 0; place--) {
      Location location = graph.locationAt(write);
      int earlier = location.writeAt(place);
      if (isUnlisted(earlier)) {
        return Disorder.OVERTAKES_WRITE;
      }
      int read = graph.newestReader(location, earlier);
      for (; read != NONE; read = graph.earlierReader(read)) {
        if (read != event && isUnlisted(read)) {
          disorder = Disorder.MAKES_READ_STALE;
        }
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
