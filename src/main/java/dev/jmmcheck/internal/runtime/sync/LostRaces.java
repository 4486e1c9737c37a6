package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;

/** Tells from a thread's latest events that it is about to try again after losing a race. */
final class LostRaces {
  private static final int RECENT_READS = 8;

  private LostRaces() {}

  /**
   * Whether, from a position on, it has seen another thread change a value, or failed for no
   * reason.
   */
  static boolean since(Graph graph, ScenarioThread self, int start) {
    for (int position = start; position < self.position; position++) {
      int read = graph.eventAt(self.id, position);
      if (graph.isRead(read) && (graph.chosen(read) != 0 || isNewValue(graph, start, read))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether its latest events are reads that show a lost race, or a compare-and-set that failed.
   */
  static boolean justNow(Graph graph, ScenarioThread self) {
    int start = self.position;
    while (start > Math.max(self.position - RECENT_READS, 0)
        && graph.isRead(graph.eventAt(self.id, start - 1))) {
      if (Shape.update(graph.shape(graph.eventAt(self.id, --start))) != Update.NONE) {
        return true;
      }
    }
    return since(graph, self, start);
  }

  private static boolean isNewValue(Graph graph, int start, int read) {
    int source = graph.source(read);
    if (source == Graph.NONE || graph.thread(source) == graph.thread(read)) {
      return false;
    }
    for (int position = start; position < graph.position(read); position++) {
      int earlier = graph.eventAt(graph.thread(read), position);
      if (graph.isRead(earlier)
          && graph.locationOf(earlier) == graph.locationOf(read)
          && graph.mode(earlier) != Mode.PLAIN
          && graph.valueRead(earlier) != graph.valueRead(read)) {
        return true;
      }
    }
    return false;
  }
}
