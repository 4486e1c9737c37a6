package dev.jmmcheck.internal.model;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import java.util.Arrays;

/**
 * RC11's partial order psc over volatile accesses and full fences, which must have no cycle.
 *
 * <pre>
 * scb = po | (po to another location; hb; po to another location) | hb on one location | co | rb
 * psc = ([volatile] | [fence]; hb?); scb; ([volatile] | hb?; [fence])
 *     | [fence]; (hb | hb; eco; hb); [fence]
 * </pre>
 */
final class VolatileOrder {
  private static final byte UNSEEN = 0;
  private static final byte ON_PATH = 1;
  private static final byte DONE = 2;

  private int[] nodes = new int[0];
  private byte[] states = new byte[0];
  private int[] path = new int[0];
  private int[] nextCandidate = new int[0];

  boolean isAcyclic(Graph graph) {
    int count = collectNodes(graph);
    for (int root = 0; root < count; root++) {
      if (states[root] == UNSEEN && findsCycle(graph, root, count)) {
        return false;
      }
    }
    return true;
  }

  private int collectNodes(Graph graph) {
    if (nodes.length < graph.size()) {
      nodes = new int[2 * graph.size()];
      states = new byte[nodes.length];
      path = new int[nodes.length];
      nextCandidate = new int[nodes.length];
    }
    int count = 0;
    for (int event = 0; event < graph.size(); event++) {
      if (graph.mode(event) == Mode.VOLATILE) {
        nodes[count++] = event;
      }
    }
    Arrays.fill(states, 0, count, UNSEEN);
    Arrays.fill(nextCandidate, 0, count, 0);
    return count;
  }

  private boolean findsCycle(Graph graph, int root, int count) {
    int depth = 0;
    path[0] = root;
    states[root] = ON_PATH;
    while (depth >= 0) {
      int from = path[depth];
      int to = nextCandidate[from]++;
      if (to == count) {
        states[from] = DONE;
        depth--;
      } else if (states[to] != DONE && orders(graph, nodes[from], nodes[to])) {
        if (states[to] == ON_PATH) {
          return true;
        }
        states[to] = ON_PATH;
        path[++depth] = to;
      }
    }
    return false;
  }

  private static boolean orders(Graph graph, int from, int to) {
    boolean fromFence = graph.locationOf(from) == NONE;
    boolean toFence = graph.locationOf(to) == NONE;
    if (from == to) {
      // Racy plain reads need not be coherent, but a fence between them would then precede itself.
      return fromFence && fenceToFence(graph, from, to);
    }
    if (fromFence) {
      return toFence ? fenceToFence(graph, from, to) : fenceToAccess(graph, from, to);
    }
    return toFence ? accessToFence(graph, from, to) : accessToAccess(graph, from, to);
  }

  private static boolean accessToAccess(Graph graph, int from, int to) {
    if (graph.locationOf(from) == graph.locationOf(to) && ordersOnLocation(graph, from, to)) {
      return true;
    }
    int thread = graph.thread(from);
    if (thread == graph.thread(to)) {
      return graph.position(from) < graph.position(to);
    }
    return graph.happensBefore(from, to)
        && graph.happenedCount(lastElsewhere(graph, to), thread) > nextElsewhere(graph, from);
  }

  private static boolean fenceToAccess(Graph graph, int fence, int access) {
    if (graph.happensBefore(fence, graph.previous(access))) {
      return true;
    }
    int other = graph.locationAt(access).newestAccess();
    for (; other != NONE; other = graph.earlierAccess(other)) {
      if (graph.happensBefore(fence, other) && ordersOnLocation(graph, other, access)) {
        return true;
      }
    }
    return false;
  }

  private static boolean accessToFence(Graph graph, int access, int fence) {
    if (graph.happenedCount(fence, graph.thread(access)) > graph.position(access) + 1) {
      return true;
    }
    int other = graph.locationAt(access).newestAccess();
    for (; other != NONE; other = graph.earlierAccess(other)) {
      if (graph.happensBefore(other, fence) && ordersOnLocation(graph, access, other)) {
        return true;
      }
    }
    return false;
  }

  private static boolean fenceToFence(Graph graph, int from, int to) {
    if (from != to && graph.happensBefore(from, to)) {
      return true;
    }
    for (int location = 0; location < graph.locationCount(); location++) {
      int earliestAfter = Integer.MAX_VALUE;
      int latestBefore = -1;
      int access = graph.location(location).newestAccess();
      for (; access != NONE; access = graph.earlierAccess(access)) {
        if (graph.happensBefore(from, access)) {
          earliestAfter = Math.min(earliestAfter, rank(graph, access));
        }
        if (graph.happensBefore(access, to)) {
          latestBefore = Math.max(latestBefore, rank(graph, access));
        }
      }
      if (earliestAfter < latestBefore) {
        return true;
      }
    }
    return false;
  }

  /** The part of scb within one location: hb, co and rb. */
  private static boolean ordersOnLocation(Graph graph, int from, int to) {
    return from != to
        && (graph.happensBefore(from, to)
            || (graph.isWrite(to) && rank(graph, from) < rank(graph, to)));
  }

  /** One access is eco-before another of its location exactly if its rank is lower. */
  private static int rank(Graph graph, int access) {
    return graph.isWrite(access)
        ? 2 * graph.place(access)
        : 2 * graph.place(graph.source(access)) + 1;
  }

  /** The position at which the thread first leaves this access's location, or ends. */
  private static int nextElsewhere(Graph graph, int access) {
    int thread = graph.thread(access);
    int position = graph.position(access) + 1;
    while (position < graph.eventCount(thread)
        && staysOnLocation(graph, graph.eventAt(thread, position))) {
      position++;
    }
    return position;
  }

  /** The event whose clock the thread had when it was last away from this access's location. */
  private static int lastElsewhere(Graph graph, int access) {
    int event = access;
    while (staysOnLocation(graph, event)) {
      event = graph.previous(event);
    }
    return graph.previous(event);
  }

  private static boolean staysOnLocation(Graph graph, int event) {
    int previous = graph.previous(event);
    return previous != NONE
        && graph.locationOf(previous) == graph.locationOf(event)
        && (graph.shape(event) & Shape.AFTER_OTHER_ACCESS) == 0;
  }
}
