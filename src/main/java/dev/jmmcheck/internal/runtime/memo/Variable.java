package dev.jmmcheck.internal.runtime.memo;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.Graph;
import java.util.Arrays;

/**
 * A location, as it is known from one run to the next. A reference in it is 0 for null, the id of a
 * {@link Name}, or else negative: it then stands for the write that has stored it.
 */
final class Variable {
  /** The value of an object with no name that the setup has stored. */
  static final long UNNAMED = Long.MIN_VALUE;

  private static final int SEVERAL = -2;

  final long key;
  final boolean holdsReferences;
  final long initial;

  /** Whether its accesses are actions even if they are no events. */
  final boolean watched;

  /** Whether it has had an event, and so has {@link #allowsRaces} set. */
  boolean hasRacePolicy;

  boolean allowsRaces;

  // What the recorded runs have done with it.
  private int user = NONE;
  private boolean written;
  private boolean hasEvents;
  private boolean hasOtherAccesses;

  // The rest is its state in one run or prediction.
  private long pass;
  long value;
  int location;
  boolean hasWriteEvent;
  private int writer;
  private int writeEpoch;

  /** Pairs of a thread and the epoch of a read, since the last write. */
  private int[] reads = {};

  private int readsEnd;

  Variable(long key, boolean holdsReferences, long initial, boolean watched) {
    this.key = key;
    this.holdsReferences = holdsReferences;
    this.initial = initial;
    this.watched = watched;
  }

  /** Notes a recorded access, and says whether one thread's history no longer tells its value. */
  boolean needsWatchingAfter(int thread, boolean writes, boolean isEvent) {
    user = user == NONE || user == thread ? thread : SEVERAL;
    written |= writes;
    hasEvents |= isEvent;
    hasOtherAccesses |= !isEvent;
    return !watched && hasOtherAccesses && (hasEvents || (written && user == SEVERAL));
  }

  /** Puts it in its initial state, if this is its first use in a pass, and says whether it is. */
  boolean enter(long newPass) {
    if (pass == newPass) {
      return false;
    }
    pass = newPass;
    value = initial;
    location = NONE;
    hasWriteEvent = false;
    writer = NONE;
    readsEnd = 0;
    return true;
  }

  /** Whether the accesses that are no events happen before a thread's next, where they must. */
  boolean isOrderedBefore(Graph graph, int thread, int lastEvent, boolean writes) {
    if (writer != NONE && writer != thread && graph.happenedCount(lastEvent, writer) < writeEpoch) {
      return false;
    }
    for (int i = 0; writes && i < readsEnd; i += 2) {
      if (reads[i] != thread && graph.happenedCount(lastEvent, reads[i]) < reads[i + 1]) {
        return false;
      }
    }
    return true;
  }

  void read(int thread, int epoch) {
    if (readsEnd == 0 || reads[readsEnd - 2] != thread) {
      if (readsEnd == reads.length) {
        reads = Arrays.copyOf(reads, 2 * readsEnd + 4);
      }
      reads[readsEnd] = thread;
      readsEnd += 2;
    }
    reads[readsEnd - 1] = epoch;
  }

  void write(int thread, int epoch, long newValue) {
    value = newValue;
    writer = thread;
    writeEpoch = epoch;
    readsEnd = 0;
  }
}
