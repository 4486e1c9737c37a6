package dev.jmmcheck.internal.runtime.threads;

import dev.jmmcheck.internal.graph.Graph;

/** The threads that still have events of the graph to run, in the order of their last events. */
final class ThreadsToFollow {
  private static final int THREAD_BITS = 16;

  // A last event, and below it its thread.
  private long[] entries = new long[0];
  private int first;
  private int count;

  void reset(Graph graph) {
    if (entries.length < graph.threadLimit()) {
      entries = new long[2 * graph.threadLimit()];
    }
    first = 0;
    count = 0;
    // An insertion sort, since the threads are mostly in order already.
    for (int thread = 0; thread < graph.threadLimit(); thread++) {
      if (graph.eventCount(thread) > 0) {
        long entry = (long) graph.lastEvent(thread) << THREAD_BITS | thread;
        int index = count++;
        for (; index > 0 && entries[index - 1] > entry; index--) {
          entries[index] = entries[index - 1];
        }
        entries[index] = entry;
      }
    }
  }

  int first() {
    return first;
  }

  int count() {
    return count;
  }

  int thread(int index) {
    return (int) entries[index] & ((1 << THREAD_BITS) - 1);
  }

  /** Removes a thread. Those after it keep their indices. */
  void drop(int index) {
    for (int i = index; i > first; i--) {
      entries[i] = entries[i - 1];
    }
    first++;
  }
}
