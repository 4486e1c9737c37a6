package dev.jmmcheck.internal.search;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Hints;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Shape;
import org.jspecify.annotations.Nullable;

/**
 * Finds the reads that a new write may revisit. A revisit deletes the events that are younger than
 * the read and do not cause the write. Many graphs would give the same result, so only the one in
 * which the read and all deleted events were added maximally is allowed to.
 */
final class Revisits {
  private Revisits() {}

  /**
   * Pushes the revisits of the newest event, a write that has no place yet.
   *
   * @param finalStamp only reads with a higher stamp are considered
   * @param stampLimit only reads with a lower stamp are considered
   */
  static void push(
      Graph graph,
      int finalStamp,
      int stampLimit,
      @Nullable Deferral deferrals,
      Agenda agenda,
      int depth) {
    find(graph, finalStamp, stampLimit, deferrals, agenda, depth);
  }

  /** Whether a write that followed the newest event, a read of its location, would have any. */
  static boolean exist(Graph graph, int finalStamp, int stampLimit, @Nullable Deferral deferrals) {
    return find(graph, finalStamp, stampLimit, deferrals, null, 0);
  }

  private static boolean find(
      Graph graph,
      int finalStamp,
      int stampLimit,
      @Nullable Deferral deferrals,
      @Nullable Agenda agenda,
      int depth) {
    int write = graph.size() - 1;
    Location location = graph.locationAt(write);
    int oldest = oldestCandidate(graph, location, write, stampLimit);
    if (oldest == Integer.MAX_VALUE) {
      return false;
    }
    int barrier = Math.max(finalStamp, youngestNonMaximal(graph, write, oldest, deferrals));
    boolean any = false;
    for (int place = location.writeCount(); place >= 0; place--) {
      int source = location.writeAt(place);
      int read = graph.newestReader(location, source);
      for (; read != NONE; read = graph.earlierReader(read)) {
        int stamp = graph.stamp(read);
        if (stamp > barrier && stamp < stampLimit && isCandidate(graph, read, write)) {
          any = true;
          if (agenda != null) {
            agenda.push(Agenda.Move.REVISIT, depth, write, read);
          }
        }
      }
      if (source != NONE && graph.isDependency(source, write)) {
        break;
      }
    }
    return any;
  }

  /** Of a pair only the load is revisited, and a validation only with a value that passes. */
  private static boolean isCandidate(Graph graph, int read, int write) {
    int shape = graph.shape(read);
    // The value of a write that is yet to be made is not known.
    return !graph.isDependency(read, write)
        && (shape & Hints.CONFIRMS) == 0
        && ((shape & Hints.VALIDATES) == 0
            || !graph.isWrite(write)
            || graph.operand(write) == graph.expected(read));
  }

  /** The youngest write of a location that has revisited a read, or NONE. */
  static int newestRevisitingWrite(Graph graph, Location location) {
    int access = location.newestAccess();
    // The newest access has no source yet.
    do {
      access = graph.earlierAccess(access);
    } while (access != NONE && !(graph.wasRevisited(access) && graph.source(access) == access - 1));
    return access == NONE ? NONE : access - 1;
  }

  /**
   * Whether a new update is of no use if it reads the write at an earlier place. It would have to
   * revisit a read before the update that follows there, and so delete a write that has revisited.
   */
  static boolean cannotDisplace(Graph graph, int read, int place, int revisitingWrite) {
    Location location = graph.locationAt(read);
    int source = location.writeAt(place);
    int rival = location.writeAt(place + 1);
    return graph.isUpdate(rival)
        && graph.stamp(rival) <= graph.stamp(revisitingWrite)
        && (!Shape.update(graph.shape(read)).compares()
            || graph.valueOf(location, source) == graph.expected(read))
        && !graph.isDependency(revisitingWrite, read)
        && !graph.isDependency(revisitingWrite, source);
  }

  /** A read of a write older than one of the new write's causes is not maximal, so is skipped. */
  private static int oldestCandidate(Graph graph, Location location, int write, int stampLimit) {
    int oldest = Integer.MAX_VALUE;
    for (int place = location.writeCount(); place >= 0; place--) {
      int source = location.writeAt(place);
      int read = graph.newestReader(location, source);
      for (; read != NONE; read = graph.earlierReader(read)) {
        if (graph.stamp(read) < stampLimit && isCandidate(graph, read, write)) {
          oldest = Math.min(oldest, graph.stamp(read));
        }
      }
      if (source != NONE && graph.isDependency(source, write)) {
        break;
      }
    }
    return oldest;
  }

  /** The highest stamp, from {@code oldest} on, of an event that no revisit may delete; or -1. */
  private static int youngestNonMaximal(
      Graph graph, int write, int oldest, @Nullable Deferral deferrals) {
    int barrier = -1;
    for (int event = write - 1; event >= 0; event--) {
      int stamp = graph.stamp(event);
      if (stamp < oldest || stamp < barrier) {
        // Only revisited reads are stored out of stamp order.
        if (!graph.wasRevisited(event)) {
          break;
        }
      } else if (!graph.isDependency(event, write)
          && (!isMaximal(graph, event, write) || Deferral.isMadeBy(deferrals, stamp))) {
        barrier = stamp;
      }
    }
    return barrier;
  }

  /** Whether an event took the last option among the events before it and the write's causes. */
  private static boolean isMaximal(Graph graph, int event, int write) {
    if (graph.chosen(event) != 0) {
      return false;
    }
    if (graph.locationOf(event) == NONE) {
      return true;
    }
    Location location = graph.locationAt(event);
    int stamp = graph.stamp(event);
    int chosenWrite = graph.isRead(event) ? graph.source(event) : event;
    if (graph.isWrite(event)) {
      // A read that this write revisited is stored right after it.
      int next = event + 1;
      if (graph.wasRevisited(next) && graph.source(next) == event) {
        return false;
      }
    } else if (graph.wasRevisited(event) && !graph.isDependency(chosenWrite, write)) {
      return false;
    }
    for (int place = location.writeCount(); place > graph.place(chosenWrite); place--) {
      int later = location.writeAt(place);
      if (graph.stamp(later) < stamp || graph.isDependency(later, write)) {
        return false;
      }
    }
    return true;
  }
}
