package dev.jmmcheck.internal.graph;

import java.util.Arrays;

/**
 * A vector clock for each event, in one array. A clock's entry for a thread counts that thread's
 * events in the past, and is one more once the thread's end is in the past as well.
 */
final class Clocks {
  private int width = 4;

  // Row 0 is the empty clock of Graph.NONE.
  private int[] entries = new int[64 * width];

  int get(int event, int thread) {
    return entries[(event + 1) * width + thread];
  }

  void set(int event, int thread, int count) {
    entries[(event + 1) * width + thread] = count;
  }

  void copy(int event, Clocks source, int sourceEvent) {
    int end = (event + 2) * width;
    if (end > entries.length) {
      entries = Arrays.copyOf(entries, 2 * end);
    }
    System.arraycopy(source.entries, (sourceEvent + 1) * width, entries, end - width, width);
  }

  void join(int event, int other) {
    int[] all = entries;
    int to = (event + 1) * width;
    int from = (other + 1) * width;
    for (int thread = 0; thread < width; thread++) {
      all[to + thread] = Math.max(all[to + thread], all[from + thread]);
    }
  }

  boolean sameAt(int event, Clocks other) {
    int from = (event + 1) * width;
    return Arrays.equals(entries, from, from + width, other.entries, from, from + width);
  }

  /** Makes room for {@code threads} threads, keeping the first {@code events} clocks. */
  void widen(int threads, int events) {
    if (threads > width) {
      int wider = threads + Math.max(1, threads / 8);
      int[] moved = new int[Math.max(64, 2 * events + 2) * wider];
      for (int row = 1; row <= events; row++) {
        System.arraycopy(entries, row * width, moved, row * wider, width);
      }
      entries = moved;
      width = wider;
    }
  }

  boolean isAsWideAs(Clocks other) {
    return width == other.width;
  }

  /** Forgets every clock and takes the layout of {@code source}. */
  void resetLike(Clocks source) {
    if (width != source.width) {
      width = source.width;
      entries = new int[source.entries.length];
    }
  }
}
