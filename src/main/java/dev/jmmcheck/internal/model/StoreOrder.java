package dev.jmmcheck.internal.model;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import java.util.BitSet;

/**
 * The global order of x86: co, rb, reads-from between threads, and program order except from a
 * write to a read with no barrier between them.
 */
final class StoreOrder {
  private final BitSet reached = new BitSet();
  private final BitSet pending = new BitSet();

  boolean mustPrecede(Graph graph, int from, int to) {
    reached.clear();
    pending.clear();
    reach(from);
    for (int event = from; event >= 0 && !reached.get(to); event = pending.nextSetBit(0)) {
      pending.clear(event);
      reachInProgramOrder(graph, event);
      reach(Interleaving.overwriter(graph, event));
      if (graph.isWrite(event)) {
        int read = graph.newestReader(graph.locationAt(event), event);
        for (; read != NONE; read = graph.earlierReader(read)) {
          if (graph.thread(read) != graph.thread(event)) {
            reach(read);
          }
        }
      } else if (graph.kind(event) == EventKind.START) {
        reachRest(graph, graph.otherThread(event), 0, false);
      }
    }
    return reached.get(to);
  }

  private void reachInProgramOrder(Graph graph, int event) {
    boolean buffered = graph.isWrite(event) && !isBarrier(graph, event);
    reachRest(graph, graph.thread(event), graph.position(event) + 1, buffered);
  }

  /** Reaches a thread's events from a position on, stopping at one that will reach the rest. */
  private void reachRest(Graph graph, int thread, int from, boolean fromBufferedWrite) {
    for (int position = from; position < graph.eventCount(thread); position++) {
      int event = graph.eventAt(thread, position);
      boolean barrier = isBarrier(graph, event);
      if (barrier || !fromBufferedWrite || graph.isWrite(event)) {
        reach(event);
        if (barrier || fromBufferedWrite || !graph.isWrite(event)) {
          return;
        }
      }
    }
    for (int event = 0; event < graph.size(); event++) {
      if (graph.kind(event) == EventKind.JOIN && graph.otherThread(event) == thread) {
        reach(event);
      }
    }
  }

  private static boolean isBarrier(Graph graph, int event) {
    return switch (graph.kind(event)) {
      case READ -> graph.isUpdate(event);
      case WRITE -> graph.isUpdate(event) || graph.mode(event) == Mode.VOLATILE;
      case FENCE -> graph.mode(event) == Mode.VOLATILE;
      case START, JOIN -> true;
      case CHOICE -> false;
    };
  }

  private void reach(int event) {
    if (event != NONE && !reached.get(event)) {
      reached.set(event);
      pending.set(event);
    }
  }
}
