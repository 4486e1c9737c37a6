package dev.jmmcheck.internal.model;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;

/**
 * Judges a thread's last try: a loop iteration that changed nothing and is given by the position of
 * its first event. An opaque or stronger read sees the newest write in the end; a plain read need
 * never.
 */
public final class Waiting {
  private Waiting() {}

  /** Whether the try would fail for ever if no thread wrote again. */
  public static boolean isStuck(Graph graph, int thread, int firstPosition) {
    return isStuck(graph, thread, firstPosition, false);
  }

  /** Whether the try would fail for ever if other threads stopped right after its causes. */
  public static boolean isStuckIfOthersStop(Graph graph, int thread, int firstPosition) {
    return isStuck(graph, thread, firstPosition, true);
  }

  private static boolean isStuck(Graph graph, int thread, int firstPosition, boolean causesOnly) {
    int horizon = causesOnly ? graph.lastEvent(thread) : NONE;
    for (int position = firstPosition; position < graph.eventCount(thread); position++) {
      int event = graph.eventAt(thread, position);
      if (graph.chosen(event) != 0
          || (graph.isRead(event)
              && graph.mode(event) != Mode.PLAIN
              && missesChange(graph, event, horizon))) {
        return false;
      }
    }
    return true;
  }

  /** Updates that write back what they read, as a test-and-set loop does, change nothing. */
  private static boolean missesChange(Graph graph, int read, int horizon) {
    Location location = graph.locationAt(read);
    for (int place = location.writeCount(); place > graph.place(graph.source(read)); place--) {
      int write = location.writeAt(place);
      if ((horizon == NONE || graph.causes(write, horizon))
          && (!graph.isUpdate(write) || graph.operand(write) != graph.valueRead(read))) {
        return true;
      }
    }
    return false;
  }
}
