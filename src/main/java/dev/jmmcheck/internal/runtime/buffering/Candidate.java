package dev.jmmcheck.internal.runtime.buffering;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.model.LoadBuffering;

/**
 * A cycle to try: an execution up to a write, and an earlier read that is to see that write.
 *
 * <p>The read's thread then has to make again, with the same values, each of its later writes that
 * the rest of the execution uses. Those are its <em>promises</em>.
 *
 * @param before the execution, in which the read sees something else
 * @param access the write, or a compare-and-set that will write once it comes first
 */
record Candidate(JustifiedGraph before, int read, int access) {
  Graph graph() {
    return before.graph();
  }

  /** Whether the event is the read, or follows it in its thread. */
  boolean isRedone(int event) {
    Graph graph = graph();
    return graph.thread(event) == graph.thread(read)
        && graph.position(event) >= graph.position(read);
  }

  /** The write that the read is to see. One that the graph lacks has the next number. */
  int write() {
    return graph().isWrite(access) ? access : graph().size();
  }

  /** The read of an update that has read the candidate's own, and now goes first; or NONE. */
  int overtaker() {
    return LoadBuffering.overtakenUpdate(graph(), access) == read
        ? LoadBuffering.readHalfOf(graph(), access)
        : NONE;
  }

  /** What a read of the graph is to see in the cycle. */
  int sourceOf(int event) {
    if (event == read) {
      return write();
    }
    return graph().source(event == overtaker() ? read : event);
  }

  /** What a write is to store, in the graph's numbering. */
  long valueOf(int write) {
    Graph graph = graph();
    int first = overtaker();
    return write == write() && first != NONE
        ? Shape.updated(graph.shape(first), graph.valueRead(read), graph.operand(first))
        : graph.operand(write);
  }

  /** Orders the writes to a location, with room after each for the updates that follow it. */
  long rankOf(int write) {
    Graph graph = graph();
    if (write == graph.size()) {
      return rankOf(sourceOf(access)) + 1;
    }
    return write != NONE && graph.isUpdate(write)
        ? rankOf(sourceOf(write - 1)) + 1
        : (long) graph.place(write) << Integer.SIZE;
  }

  boolean isPromise(int event) {
    Graph graph = graph();
    if (!isRedone(event) || !graph.isWrite(event)) {
      return false;
    }
    int reader = graph.newestReader(graph.locationAt(event), event);
    for (; reader != NONE; reader = graph.earlierReader(reader)) {
      if (!isRedone(reader) && sourceOf(reader) == event) {
        return true;
      }
    }
    return before.justifications().stream().anyMatch(each -> each.write() == event);
  }
}
