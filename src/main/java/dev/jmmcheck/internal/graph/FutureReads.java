package dev.jmmcheck.internal.graph;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import java.util.Arrays;

/**
 * The reads of a graph that are stored before their sources, as one read of each cycle of program
 * order and reads-from must be. Such a read is <em>pending</em>, with a value but no source, until
 * that write has been added.
 *
 * <p>Happens-before still follows the order of the events. So the read must not acquire, and
 * nothing may acquire through it while it is pending.
 */
public final class FutureReads {
  private final Graph graph;
  private int[] reads = {};
  private long[] values = {};

  FutureReads(Graph graph) {
    this.graph = graph;
  }

  public int count() {
    return reads.length;
  }

  public int at(int index) {
    return reads[index];
  }

  public boolean isPending(int read) {
    return graph.source(read) == read;
  }

  public boolean isPendingIn(int thread) {
    for (int read : reads) {
      if (isPending(read) && graph.thread(read) == thread) {
        return true;
      }
    }
    return false;
  }

  /** Lets the newest event, a read, have a value now and its source later, unless it acquires. */
  public boolean tryAdd(long value) {
    int read = graph.size() - 1;
    if (graph.mode(read).acquires()) {
      return false;
    }
    add(read, value);
    return true;
  }

  /** Whether the newest event, which reads {@code source} if it is a read, leaves them waiting. */
  public boolean admitNewest(int source) {
    int event = graph.size() - 1;
    if (graph.locationOf(event) == NONE) {
      return graph.kind(event) == EventKind.CHOICE || !isPendingIn(graph.thread(event));
    }
    boolean readsPendingUpdate =
        source != NONE && graph.isUpdate(source) && isPending(graph.previous(source));
    return !readsPendingUpdate
        || (graph.thread(source) == graph.thread(event)
            && !graph.mode(event).acquires()
            && !graph.isUpdate(event));
  }

  /** Gives a pending read the newest event as its source, if that writes its value there. */
  public boolean tryBind(int read) {
    int write = graph.size() - 1;
    if (graph.locationOf(write) != graph.locationOf(read)
        || graph.operand(write) != valueOf(read)) {
      return false;
    }
    graph.linkReader(read, write);
    closeCauses();
    return true;
  }

  void add(int read, long value) {
    reads = Arrays.copyOf(reads, reads.length + 1);
    values = Arrays.copyOf(values, reads.length);
    reads[reads.length - 1] = read;
    values[reads.length - 1] = value;
  }

  long valueOf(int read) {
    int index = reads.length - 1;
    while (reads[index] != read) {
      index--;
    }
    return values[index];
  }

  void clear() {
    if (reads.length > 0) {
      reads = new int[0];
    }
  }

  /** Each pass in the order of the events carries the causes over one more edge that leads back. */
  private void closeCauses() {
    for (int pass = 0; pass <= reads.length; pass++) {
      for (int event = 0; event < graph.size(); event++) {
        graph.causes.join(event, graph.previous(event));
        if (graph.isRead(event)) {
          graph.causes.join(event, graph.source(event));
        } else if (graph.kind(event) == EventKind.JOIN) {
          graph.causes.join(event, graph.lastEvent(graph.otherThread(event)));
        }
      }
    }
  }
}
