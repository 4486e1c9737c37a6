package dev.jmmcheck.internal.runtime.memo;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.Graph;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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
  private boolean hasTwoWriters;

  /** Pairs of a thread and the epoch of a read. Those since the last write lie between these. */
  private int[] reads = {};

  private int readsStart;
  private int readsEnd;

  /** Holds the state that a variable has had, so that a prediction can go back to it. */
  static final class Saved {
    private @Nullable Variable variable;
    private long pass;
    private long value;
    private int location;
    private boolean hasWriteEvent;
    private int writer;
    private int writeEpoch;
    private boolean hasTwoWriters;
    private int readsStart;
    private int readsEnd;

    void save(Variable from) {
      variable = from;
      pass = from.pass;
      value = from.value;
      location = from.location;
      hasWriteEvent = from.hasWriteEvent;
      writer = from.writer;
      hasTwoWriters = from.hasTwoWriters;
      writeEpoch = from.writeEpoch;
      readsStart = from.readsStart;
      readsEnd = from.readsEnd;
    }

    void restore() {
      Variable to = Objects.requireNonNull(variable);
      to.pass = pass;
      to.value = value;
      to.location = location;
      to.hasWriteEvent = hasWriteEvent;
      to.writer = writer;
      to.hasTwoWriters = hasTwoWriters;
      to.writeEpoch = writeEpoch;
      to.readsStart = readsStart;
      to.readsEnd = readsEnd;
    }
  }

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

  boolean isUsedIn(long currentPass) {
    return pass == currentPass;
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
    hasTwoWriters = false;
    readsStart = 0;
    readsEnd = 0;
    return true;
  }

  /** Whether the accesses that are no events happen before a thread's next, where they must. */
  boolean isOrderedBefore(Graph graph, int thread, int lastEvent, boolean writes) {
    if (writer != NONE && writer != thread && graph.happenedCount(lastEvent, writer) < writeEpoch) {
      return false;
    }
    for (int i = readsStart; writes && i < readsEnd; i += 2) {
      if (reads[i] != thread && graph.happenedCount(lastEvent, reads[i]) < reads[i + 1]) {
        return false;
      }
    }
    return true;
  }

  /** Whether nobody has read it, and no other thread has written it. */
  boolean isUnshared(int thread) {
    return location == NONE
        && readsEnd == 0
        && !hasTwoWriters
        && (writer == NONE || writer == thread);
  }

  void assign(int newLocation) {
    location = newLocation;
  }

  void noteEvent(boolean mayWrite) {
    hasWriteEvent |= mayWrite;
  }

  /** In the epilogue, has it hold its last value and be no location of the graph any more. */
  void leaveGraph(long lastValue) {
    value = lastValue;
    location = NONE;
  }

  void read(int thread, int epoch) {
    if (readsEnd == reads.length) {
      reads = Arrays.copyOf(reads, 2 * readsEnd + 4);
    }
    reads[readsEnd++] = thread;
    reads[readsEnd++] = epoch;
  }

  void write(int thread, int epoch, long newValue) {
    value = newValue;
    hasTwoWriters |= writer != NONE && writer != thread;
    writer = thread;
    writeEpoch = epoch;
    readsStart = readsEnd;
  }
}
