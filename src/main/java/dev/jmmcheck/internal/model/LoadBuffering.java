package dev.jmmcheck.internal.model;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import java.util.BitSet;

/** Spots where a cycle of program order and reads-from, which no search explores, could matter. */
public final class LoadBuffering {
  /** The note that a result then carries. */
  public static final String NOTE = "load-buffering";

  private LoadBuffering() {}

  /** Whether a read causes this write, could else have read it, and is not kept before it. */
  public static boolean couldReachEarlierRead(Graph graph, int write) {
    if (graph.everyCauseHappensBefore(write)) {
      return false;
    }
    Location location = graph.locationAt(write);
    int floor = -1;
    BitSet kept = null;
    for (int read = graph.earlierAccess(write); read != NONE; read = graph.earlierAccess(read)) {
      if (graph.isRead(read) && graph.causes(read, write) && !graph.happensBefore(read, write)) {
        floor = floor < 0 ? floorOf(graph, write) : floor;
        if (!precedesOlderWrite(graph, location, read, floor)) {
          kept = kept == null ? readsKeptBefore(graph, write) : kept;
          if (!kept.get(read)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /**
   * The reads from which a path leads to the write by reads-from between threads, and by the orders
   * that VarHandle keeps: a read before a later write if the read acquires, the write releases, or
   * a fence stands between them. No cycle passes along such a path.
   */
  private static BitSet readsKeptBefore(Graph graph, int write) {
    var kept = new BitSet();
    var writes = new BitSet();
    writes.set(write);
    // A source is stored before its read, so one pass backwards meets every write of a path.
    for (int next = write; next >= 0; next = writes.previousSetBit(next - 1)) {
      boolean ordered = graph.mode(next).releases();
      for (int event = graph.previous(next); event != NONE; event = graph.previous(event)) {
        if (graph.isRead(event)) {
          boolean isOwnHalf = graph.isUpdate(next) && event == next - 1;
          if (ordered || isOwnHalf || graph.mode(event).acquires()) {
            kept.set(event);
            int source = graph.source(event);
            if (source != NONE && graph.thread(source) != graph.thread(event)) {
              writes.set(source);
            }
          }
        } else {
          ordered |= graph.kind(event) == EventKind.FENCE || graph.kind(event) == EventKind.START;
        }
      }
    }
    return kept;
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
