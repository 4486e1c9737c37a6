package dev.jmmcheck.internal.graph;

import java.util.Arrays;

/** One thread's events, in program order. */
final class ThreadEvents {
  boolean exists;
  int start;
  int count;
  int[] events = new int[8];

  void reset(boolean exists, int start) {
    this.exists = exists;
    this.start = start;
    count = 0;
  }

  void add(int event) {
    if (count == events.length) {
      events = Arrays.copyOf(events, 2 * count);
    }
    events[count++] = event;
  }

  int last() {
    return count == 0 ? start : events[count - 1];
  }
}
