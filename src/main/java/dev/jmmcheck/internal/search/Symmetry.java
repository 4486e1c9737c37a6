package dev.jmmcheck.internal.search;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Hints;
import dev.jmmcheck.internal.graph.Shape;

/**
 * Keeps one of each set of executions that differ only in which of several identical threads is
 * which, after SPORE (Kokologiannakis, Marmanis and Vafeiadis, PLDI 2024).
 *
 * <p>While a thread has written nothing and read just what the copy before it has, its next event
 * has a <em>twin</em> there. It may not come before its twin in coherence order, since swapping the
 * two threads gives an execution that does not. And it depends on its twin, so that no revisit
 * keeps it and deletes the twin. A read of a write that depends on the twin is exempt: swapped,
 * that execution would have a cycle of dependencies and never be reached.
 */
final class Symmetry {
  private Symmetry() {}

  /** The twin of an event, or {@link Graph#NONE}. */
  static int twinOf(Graph graph, int event) {
    int thread = graph.thread(event);
    int start = graph.startOf(thread);
    if (start == NONE || (graph.shape(start) & Shape.COPY) == 0) {
      return NONE;
    }
    int startOfOther = graph.position(start) - 1 - (int) graph.expected(start);
    int other = graph.otherThread(graph.eventAt(graph.thread(start), startOfOther));
    int position = graph.position(event);
    if (graph.eventCount(other) <= position) {
      return NONE;
    }
    for (int i = 0; i < position; i++) {
      if (!keepsThemAlike(graph, graph.eventAt(thread, i), graph.eventAt(other, i))) {
        return NONE;
      }
    }
    int twin = graph.eventAt(other, position);
    return isSameStep(graph, event, twin) ? twin : NONE;
  }

  /** Whether the newest event, a read with its source, may stand; if so, it depends on its twin. */
  static boolean admitsRead(Graph graph, int read) {
    int twin = twinOf(graph, read);
    if (twin == NONE) {
      return true;
    }
    int source = graph.source(read);
    if (rank(graph, read) < rank(graph, updateOf(graph, twin))
        && !graph.isDependency(twin, source)) {
      return false;
    }
    graph.dependOn(endOf(graph, twin));
    return true;
  }

  /** Makes the newest event, a read with its source, depend on its twin if it has one. */
  static void dependOnTwin(Graph graph, int read) {
    int twin = twinOf(graph, read);
    if (twin != NONE) {
      graph.dependOn(endOf(graph, twin));
    }
  }

  /** A load that is confirmed ranks as its compare-and-set, since the two count as one update. */
  private static int updateOf(Graph graph, int read) {
    return (graph.shape(read + 1) & Hints.CONFIRMS) != 0 ? read + 1 : read;
  }

  /** The parts of an update are kept or deleted together. */
  private static int endOf(Graph graph, int read) {
    int update = updateOf(graph, read);
    return graph.updates(update) ? update + 1 : update;
  }

  private static int rank(Graph graph, int read) {
    return 2 * graph.place(graph.source(read)) - graph.chosen(read);
  }

  private static boolean keepsThemAlike(Graph graph, int event, int other) {
    return isSameStep(graph, event, other)
        && graph.chosen(event) == graph.chosen(other)
        && switch (graph.kind(event)) {
          case READ -> graph.source(event) == graph.source(other);
          case FENCE, CHOICE -> true;
          case WRITE, START, JOIN -> false;
        };
  }

  private static boolean isSameStep(Graph graph, int event, int other) {
    return Hints.removeFrom(graph.shape(event) ^ graph.shape(other)) == 0
        && graph.site(event) == graph.site(other)
        && graph.locationOf(event) == graph.locationOf(other);
  }
}
