package dev.jmmcheck.internal.model;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;
import java.util.function.IntPredicate;

/**
 * Judges a thread's last try: a loop iteration that changed nothing and is given by the position of
 * its first event. An opaque or stronger read sees the newest write in the end. A plain read need
 * never, unless the loop has a fence that orders loads.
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
    return isStuck(graph, thread, firstPosition, graph.eventCount(thread), inFailedTry, NONE);
  }

  /** Whether the try would fail for ever if other threads stopped right after its causes. */
  public static boolean isStuckIfOthersStop(Graph graph, int thread, int firstPosition) {
    return isStuckIfOthersStop(graph, thread, firstPosition, graph.eventCount(thread));
  }

  /** The same for a try that ends before a position, in a graph that may go on after it. */
  public static boolean isStuckIfOthersStop(Graph graph, int thread, int firstPosition, int end) {
    IntPredicate own =
        write -> graph.thread(write) == thread && graph.position(write) >= firstPosition;
    return end == firstPosition
        || isStuck(graph, thread, firstPosition, end, own, graph.eventAt(thread, end - 1));
  }

  private static boolean isStuck(
      Graph graph, int thread, int firstPosition, int end, IntPredicate inFailedTry, int horizon) {
    boolean writes = false;
    boolean fenced = false;
    for (int position = firstPosition; position < end; position++) {
      int event = graph.eventAt(thread, position);
      writes |= graph.isWrite(event);
      fenced |= graph.kind(event) == EventKind.FENCE && graph.mode(event) != Mode.RELEASE;
    }
    for (int position = firstPosition; position < end; position++) {
      int event = graph.eventAt(thread, position);
      if (graph.chosen(event) != 0) {
        return false;
      }
      if (graph.isRead(event)
          && ((graph.mode(event) == Mode.PLAIN && !fenced)
              ? isOvertaken(graph, event, graph.eventAt(thread, end - 1), inFailedTry)
              : missesChange(graph, event, inFailedTry, horizon, writes))) {
        return false;
      }
    }
    return true;
  }

  /** Whether the rest of the try has synchronised with a newer write, which the next must see. */
  private static boolean isOvertaken(Graph graph, int read, int last, IntPredicate inFailedTry) {
    Location location = graph.locationAt(read);
    for (int place = graph.place(graph.source(read)) + 1; place <= location.writeCount(); place++) {
      int write = location.writeAt(place);
      if (!inFailedTry.test(write)
          && graph.happenedCount(last, graph.thread(write)) > graph.position(write)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Updates that write back what they read, as a test-and-set loop does, change nothing. Of other
   * threads' failed tries only the last write counts. A try that itself writes heeds only one that
   * it saw half done, or two such threads would each keep the other from being stuck.
   */
  private static boolean missesChange(
      Graph graph, int read, IntPredicate inFailedTry, int horizon, boolean tryWrites) {
    Location location = graph.locationAt(read);
    long found = graph.valueRead(read);
    long newest = found;
    int source = graph.source(read);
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
      } else if (!tryWrites || (sawTry && graph.thread(write) == graph.thread(source))) {
        newest = graph.operand(write);
      }
    }
    return newest != found;
  }
}
