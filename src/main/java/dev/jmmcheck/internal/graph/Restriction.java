package dev.jmmcheck.internal.graph;

import static dev.jmmcheck.internal.graph.EventTable.COLUMNS;
import static dev.jmmcheck.internal.graph.EventTable.FINAL_VIEW;
import static dev.jmmcheck.internal.graph.EventTable.LOCATION;
import static dev.jmmcheck.internal.graph.EventTable.NONE;
import static dev.jmmcheck.internal.graph.EventTable.PREVIOUS;
import static dev.jmmcheck.internal.graph.EventTable.RELEASE_FENCE;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Copies the part of a graph that survives when its newest write revisits a read. */
public final class Restriction {
  // Indexed by the old number plus one, so that NONE maps to itself.
  private int[] newEvent = {NONE};
  private int[] newLocation = {NONE};

  /**
   * Makes {@code target} hold the events older than {@code read} and the causes of the newest
   * write, with that write last and without a place. A target must always have the same source.
   *
   * @param revisited is set to the read, in the target's numbering, for the caller to add
   */
  public void copy(Graph source, int read, Graph target, Step revisited) {
    int write = source.size - 1;
    makeRoomFor(source);
    int cutStamp = source.stamp(read);
    int firstDeleted = 0;
    for (; survives(source, firstDeleted, cutStamp); firstDeleted++) {
      newEvent[firstDeleted + 1] = firstDeleted;
    }
    keepCommonStart(source, target, firstDeleted);
    for (int location = 0; location < source.locationCount; location++) {
      newLocation[location + 1] = location < target.locationCount ? location : NONE;
    }
    for (int event = target.size; event <= write; event++) {
      newEvent[event + 1] =
          survives(source, event, cutStamp) ? copyEvent(source, event, target) : NONE;
    }
    source.unchangedSinceCopied = firstDeleted;
    target.unchangedSinceFilled = firstDeleted;
    for (int location = 0; location < source.locationCount; location++) {
      if (newLocation[location + 1] != NONE) {
        copyCoherence(source.locations[location], write, target, newLocation[location + 1]);
      }
    }
    target.objectCount = source.objectCount;
    target.stampOffset = source.stamp(write) - (target.size - 1);
    source.describe(read, revisited);
    revisited.location = newLocation[revisited.location + 1];
    revisited.finalView = newEvent[revisited.finalView + 1];
  }

  /** Makes a new graph hold the whole of {@code source}. */
  public void copyAll(Graph source, Graph target) {
    copyEach(source, event -> true, target);
    target.stampOffset = source.stampOffset;
  }

  /**
   * Makes a new graph hold some events, with all their causes among them, as if they had been added
   * in their order.
   */
  public void copyOnly(Graph source, IntPredicate wanted, Graph target) {
    copyEach(source, wanted, target);
    for (int event = 0; event < target.size; event++) {
      target.set(event, EventTable.STAMP, event);
      target.set(event, EventTable.OBJECT_COUNT, source.objectCount);
    }
  }

  /** Where the last {@link #copyOnly} has put an event, or NONE. */
  public int copyOf(int event) {
    return newEvent[event + 1];
  }

  private void copyEach(Graph source, IntPredicate wanted, Graph target) {
    makeRoomFor(source);
    keepCommonStart(source, target, 0);
    Arrays.fill(newLocation, NONE);
    for (int event = 0; event < source.size; event++) {
      newEvent[event + 1] = wanted.test(event) ? copyEvent(source, event, target) : NONE;
    }
    for (int location = 0; location < source.locationCount; location++) {
      if (newLocation[location + 1] != NONE) {
        copyCoherence(source.locations[location], NONE, target, newLocation[location + 1]);
      }
    }
    target.objectCount = source.objectCount;
  }

  private void makeRoomFor(Graph source) {
    if (newEvent.length <= source.size) {
      newEvent = Arrays.copyOf(newEvent, 2 * source.size);
      newLocation = Arrays.copyOf(newLocation, 2 * source.size);
    }
  }

  private static boolean survives(Graph source, int event, int cutStamp) {
    return source.stamp(event) < cutStamp || source.isDependency(event, source.size - 1);
  }

  /** Empties the target, but for the first events of the last copy, where both still have them. */
  private static void keepCommonStart(Graph source, Graph target, int limit) {
    int common =
        Math.min(limit, Math.min(source.unchangedSinceCopied, target.unchangedSinceFilled));
    if (3 * common > target.size
        && target.causes.isAsWideAs(source.causes)
        && source.futureReads().count() == 0) {
      target.cutAfter(common - 1);
    } else {
      target.clear();
      target.happensBefore.resetLike(source.happensBefore);
      target.causes.resetLike(source.causes);
      target.dependencies.resetLike(source.dependencies);
    }
  }

  private int copyEvent(Graph source, int event, Graph target) {
    int copy = target.addRow();
    System.arraycopy(source.rows, event * COLUMNS, target.rows, copy * COLUMNS, COLUMNS);
    target.values[2 * copy] = source.operand(event);
    target.values[2 * copy + 1] = source.expected(event);
    newEvent[event + 1] = copy;
    target.set(copy, PREVIOUS, newEvent[source.previous(event) + 1]);
    target.set(copy, FINAL_VIEW, newEvent[source.finalView(event) + 1]);
    target.set(copy, RELEASE_FENCE, newEvent[source.get(event, RELEASE_FENCE) + 1]);
    int location = source.locationOf(event);
    if (location != NONE && newLocation[location + 1] == NONE) {
      Location old = source.locations[location];
      newLocation[location + 1] = target.addLocation(old.key, old.initialValue, old.allowsRaces);
    }
    target.set(copy, LOCATION, newLocation[location + 1]);
    target.link(copy);
    if (!source.isRead(event)) {
      linkFutureReaders(source, event, target);
    } else if (source.source(event) < event) {
      target.linkReader(copy, newEvent[source.source(event) + 1]);
    } else {
      target.futureReads().add(copy, source.valueRead(event));
    }
    target.happensBefore.copy(copy, source.happensBefore, event);
    target.causes.copy(copy, source.causes, event);
    if (source.hasExtraDependencies()) {
      target.dependencies.copy(copy, source.dependencies, event);
    }
    return copy;
  }

  private void linkFutureReaders(Graph source, int write, Graph target) {
    FutureReads reads = source.futureReads();
    for (int i = 0; i < reads.count(); i++) {
      int read = reads.at(i);
      if (source.source(read) == write && newEvent[read + 1] != NONE) {
        target.linkReader(newEvent[read + 1], newEvent[write + 1]);
      }
    }
  }

  private void copyCoherence(Location old, int revisitingWrite, Graph target, int location) {
    Location copy = target.locations[location];
    copy.writeCount = 0;
    for (int place = 1; place <= old.writeCount; place++) {
      int write = old.writes[place];
      if (write != revisitingWrite && newEvent[write + 1] != NONE) {
        copy.addPlace();
        target.setPlace(copy, copy.writeCount, newEvent[write + 1]);
      }
    }
  }
}
