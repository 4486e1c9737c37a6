package dev.jmmcheck.internal.model;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;
import java.util.function.IntPredicate;

/**
 * Judges a thread's last try: a loop iteration that changed nothing and is given by the position of
 * its first event. An opaque or stronger read sees the newest write in the end; a plain read need
 * never.
 */
public final class Waiting {
  private Waiting() {}

  /** Whether the try would fail for ever if no thread wrote again. */
  public static boolean isStuck(Graph graph, int thread, int firstPosition) {
    return isStuck(graph, thread, firstPosition, write -> false);
  }

  /**
   * The same, where tries may write: one that polls under a monitor takes and gives back the lock.
   *
   * @param inFailedTry tells the writes of every waiting thread's last try
   */
  public static boolean isStuck(
      Graph graph, int thread, int firstPosition, IntPredicate inFailedTry) {
    return isStuck(graph, thread, firstPosition, inFailedTry, NONE);
  }

  /** Whether the try would fail for ever if other threads stopped right after its causes. */
  public static boolean isStuckIfOthersStop(Graph graph, int thread, int firstPosition) {
    IntPredicate own =
        write -> graph.thread(write) == thread && graph.position(write) >= firstPosition;
    return isStuck(graph, thread, firstPosition, own, graph.lastEvent(thread));
  }

  private static boolean isStuck(
      Graph graph, int thread, int firstPosition, IntPredicate inFailedTry, int horizon) {
    for (int position = firstPosition; position < graph.eventCount(thread); position++) {
      int event = graph.eventAt(thread, position);
      if (graph.chosen(event) != 0
          || (graph.isRead(event)
              && graph.mode(event) != Mode.PLAIN
              && missesChange(graph, event, inFailedTry, horizon))) {
        return false;
      }
    }
    return true;
  }

  /** Updates that write back what they read, as a test-and-set loop does, change nothing. */
  private static boolean missesChange(
      Graph graph, int read, IntPredicate inFailedTry, int horizon) {
    Location location = graph.locationAt(read);
    long found = graph.valueRead(read);
    long newest = found;
    int source = graph.source(read);
    // A failed try undoes its writes, so they matter only to a thread that saw it half done.
    boolean sawTry =
        source != NONE && graph.thread(source) != graph.thread(read) && inFailedTry.test(source);
    for (int place = graph.place(source) + 1; place <= location.writeCount(); place++) {
      int write = location.writeAt(place);
      if (horizon != NONE && !graph.causes(write, horizon)) {
        continue;
      }
      if (!inFailedTry.test(write)) {
        if (!graph.isUpdate(write) || graph.operand(write) != found) {
          return true;
        }
      } else if (sawTry && graph.thread(write) == graph.thread(source)) {
        newest = graph.operand(write);
      }
    }
    return newest != found;
  }
}
