package dev.jmmcheck.internal.jpf.host;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import java.util.Arrays;

/**
 * A graph in a form that does not depend on the order in which it was built. It is compared in
 * full, so no collision of hashes can merge two states.
 *
 * <p>Threads are taken in the order of the tree of starts. Each is deterministic, so what it read
 * decides its locations and values, and those are left out; so are race-free plain accesses.
 */
public final class GraphKey {
  private byte[] bytes = new byte[256];
  private int length;

  GraphKey(Graph graph, boolean secondPass) {
    append(secondPass ? 1 : 0);
    int[] order = new int[graph.threadLimit()];
    int[] rank = new int[order.length];
    int found = 1;
    for (int next = 0; next < found; next++) {
      for (int position = 0; position < graph.eventCount(order[next]); position++) {
        int event = graph.eventAt(order[next], position);
        if (graph.kind(event) == EventKind.START) {
          rank[graph.otherThread(event)] = found;
          order[found++] = graph.otherThread(event);
        }
      }
    }
    for (int thread : order) {
      append(graph.eventCount(thread));
      for (int position = 0; position < graph.eventCount(thread); position++) {
        appendEvent(graph, graph.eventAt(thread, position), rank);
      }
      append(0);
    }
    bytes = Arrays.copyOf(bytes, length);
  }

  private void appendEvent(Graph graph, int event, int[] rank) {
    if (graph.kind(event) == EventKind.CHOICE) {
      append(1 + graph.chosen(event));
    }
    if (graph.locationOf(event) == NONE
        || (graph.mode(event) == Mode.PLAIN && !graph.locationAt(event).allowsRaces())) {
      return;
    }
    append(1 + (4 * graph.site(event) | graph.chosen(event) << 1 | (graph.isRead(event) ? 1 : 0)));
    if (graph.isWrite(event)) {
      append(graph.place(event));
    } else if (graph.source(event) == NONE) {
      append(0);
    } else {
      int source = graph.source(event);
      append(1 + graph.position(source) * rank.length + rank[graph.thread(source)]);
    }
  }

  /** Seven bits to a byte, since a search keeps every key. */
  private void append(int number) {
    if (length + 5 > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * bytes.length);
    }
    int rest = number;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      bytes[length++] = (byte) (rest | 0x80);
    }
    bytes[length++] = (byte) rest;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof GraphKey key && Arrays.equals(bytes, key.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }
}
