package dev.jmmcheck.internal.search;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import org.jspecify.annotations.Nullable;

/**
 * A read that a write has revisited with a value on which its thread would only try again. The read
 * is left out of the graph, and the thread makes it anew when it gets to it. The write counts as
 * one that has revisited, and the read may not go back before it. Where each write of the location
 * follows from the one before, these are just the sources that further revisits would have given.
 *
 * @param earlier the other deferrals of the graph
 */
record Deferral(
    int thread, int position, int readStamp, int writeStamp, @Nullable Deferral earlier) {
  /** Those that are left once a revisit has deleted what came after this stamp. */
  static @Nullable Deferral olderThan(@Nullable Deferral all, int stamp) {
    if (all == null) {
      return null;
    }
    Deferral rest = olderThan(all.earlier, stamp);
    return all.readStamp < stamp
        ? new Deferral(all.thread, all.position, all.readStamp, all.writeStamp, rest)
        : rest;
  }

  /** Whether the write with this stamp has deferred a read, so that no revisit may delete it. */
  static boolean isMadeBy(@Nullable Deferral all, int stamp) {
    Deferral next = all;
    while (next != null && next.writeStamp != stamp) {
      next = next.earlier;
    }
    return next != null;
  }

  /** The earliest place in coherence order that a new read may read. */
  static int floor(@Nullable Deferral all, Graph graph, int read) {
    Deferral next = all;
    while (next != null
        && (next.thread != graph.thread(read) || next.position != graph.position(read))) {
      next = next.earlier;
    }
    Location location = graph.locationAt(read);
    int place = next == null ? 0 : location.writeCount();
    while (next != null && place > 0 && graph.stamp(location.writeAt(place)) != next.writeStamp) {
      place--;
    }
    return place;
  }
}
