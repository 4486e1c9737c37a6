package dev.jmmcheck.internal.model;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.FutureReads;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.function.IntPredicate;

/**
 * Which cycles of program order and reads-from the access modes allow. VarHandle <em>keeps</em> a
 * read before a later write of its thread if the read acquires, the write releases, or a fence
 * stands between them. No cycle consists of kept pairs alone.
 */
public final class LoadBuffering {
  /** The note of a result whose cycles have not all been explored. */
  public static final String NOTE = "load-buffering";

  private static final Consistency JMM = new Consistency(MemoryModel.JMM);

  private LoadBuffering() {}

  /** Whether {@link #anyReader} has a read to offer. */
  public static boolean couldReachEarlierRead(Graph graph, int access) {
    return anyReader(graph, access, read -> true);
  }

  /**
   * Offers each read that could close a cycle by reading an access, until one is accepted. It is
   * among the causes of the access, but only by way of later writes that it is not kept before.
   * Every cycle has a read that its thread makes after all those writes, so the others need no
   * offer.
   *
   * <p>The read must see the oldest write that it can, as in the justifications of JLS 17.4.8. A
   * write that does not depend on the read is made then too; one that needs a newer value cannot be
   * early.
   *
   * @param access a write, or a compare-and-set that would write if it came before the update that
   *     it has failed on
   */
  public static boolean anyReader(Graph graph, int access, IntPredicate accept) {
    boolean writes = graph.isWrite(access);
    int rival = writes || !graph.updates(access) ? overtakenUpdate(graph, access) : NONE;
    // What it has acquired from the rival does not count, since it would go first.
    if (rival != NONE
        && mayReadAhead(graph, rival, access, graph.previous(readHalfOf(graph, access)))
        && accept.test(rival)) {
      return true;
    }
    if (!writes || graph.everyCauseHappensBefore(access)) {
      return false;
    }
    int read = graph.locationAt(access).newestAccess();
    for (; read != NONE; read = graph.earlierAccess(read)) {
      if (read != rival
          && graph.isRead(read)
          && graph.place(graph.source(read)) < graph.place(access)
          && mayReadAhead(graph, read, access, access)
          && accept.test(read)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether a compare-and-set that is never seen to fail could close a cycle if it were: whether
   * what precedes it follows from an event after an update that is not kept before that event.
   */
  public static boolean couldOvertakeAnUpdate(Graph graph, int compare) {
    int previous = graph.previous(compare);
    if (previous == NONE || graph.everyCauseHappensBefore(previous)) {
      return false;
    }
    Location location = graph.locationAt(compare);
    for (int place = location.writeCount(); place > 0; place--) {
      int write = location.writeAt(place);
      if (graph.isUpdate(write)
          && !graph.mode(write).acquires()
          && graph.causeCount(previous, graph.thread(write)) > graph.position(write) + 1
          && !graph.happensBefore(write, previous)) {
        return true;
      }
    }
    return false;
  }

  /** The read of the update that this update reads, if this one could write in its place. */
  public static int overtakenUpdate(Graph graph, int access) {
    if (!graph.isUpdate(access)) {
      return NONE;
    }
    int own = readHalfOf(graph, access);
    int source = graph.source(own);
    if (source == NONE || !graph.isUpdate(source) || graph.mode(source).acquires()) {
      return NONE;
    }
    int rival = graph.previous(source);
    boolean compares = Shape.update(graph.shape(own)).compares();
    return !compares || graph.valueRead(rival) == graph.expected(own) ? rival : NONE;
  }

  /** The read of the update that an event is a half of. */
  public static int readHalfOf(Graph graph, int half) {
    return graph.isWrite(half) ? graph.previous(half) : half;
  }

  /** Whether kept pairs and reads-from between threads form a cycle. */
  static boolean hasKeptCycle(Graph graph) {
    FutureReads reads = graph.futureReads();
    for (int i = 0; i < reads.count(); i++) {
      if (readsKeptBefore(graph, graph.source(reads.at(i))).get(reads.at(i))) {
        return true;
      }
    }
    return false;
  }

  private static boolean seesOldest(Graph graph, int read) {
    Location location = graph.locationAt(read);
    int place = graph.place(graph.source(read));
    int floor = JMM.floor(graph, read);
    // An update cannot have the write that another has taken.
    while (place > floor && graph.isUpdate(read) && graph.isUpdate(location.writeAt(place))) {
      place--;
    }
    return place <= floor || followsGlobalOrder(graph, read);
  }

  /** After a full fence or a standstill, more than coherence decides what the oldest write is. */
  private static boolean followsGlobalOrder(Graph graph, int read) {
    for (int event = 0; event < read; event++) {
      if ((graph.shape(event) & Shape.STANDSTILL) != 0
          || (graph.kind(event) == EventKind.FENCE
              && graph.mode(event) == Mode.VOLATILE
              && graph.happensBefore(event, read))) {
        return true;
      }
    }
    return false;
  }

  private static boolean mayReadAhead(Graph graph, int read, int access, int latestCause) {
    return !graph.mode(read).acquires()
        && graph.causes(read, latestCause)
        && !graph.happensBefore(read, latestCause)
        && leadsByEarlyWrites(graph, read, access)
        && !precedesOlderWrite(graph, read, access)
        && seesOldest(graph, read);
  }

  /** Whether its thread leads from the read to the access by some writes, none of them kept. */
  private static boolean leadsByEarlyWrites(Graph graph, int read, int access) {
    int thread = graph.thread(read);
    int end = graph.causeCount(access, thread);
    if (end > graph.eventCount(thread)) {
      return false;
    }
    int overtaking = overtakenUpdate(graph, access) == read ? readHalfOf(graph, access) : NONE;
    boolean leads = false;
    for (int position = graph.position(read) + 1; position < end; position++) {
      int event = graph.eventAt(thread, position);
      boolean isOwnHalf = event == read + 1 && graph.updates(read);
      boolean leadsOut =
          graph.isWrite(event) && leadsOut(graph, event, access, isOwnHalf ? overtaking : NONE);
      if (ordersAll(graph, event) || (leadsOut && (isOwnHalf || graph.mode(event).releases()))) {
        return false;
      }
      leads |= leadsOut;
    }
    return leads;
  }

  /** Whether another thread reads the write on the way to the access. */
  private static boolean leadsOut(Graph graph, int write, int access, int ignoredReader) {
    int reader = graph.newestReader(graph.locationAt(write), write);
    for (; reader != NONE; reader = graph.earlierReader(reader)) {
      if (reader != ignoredReader
          && graph.thread(reader) != graph.thread(write)
          && graph.causes(reader, access)) {
        return true;
      }
    }
    return false;
  }

  /** A start and a join have a fence in them, and a volatile update is on both sides of one. */
  private static boolean ordersAll(Graph graph, int event) {
    return graph.locationOf(event) == NONE
        ? graph.kind(event) != EventKind.CHOICE
        : graph.isWrite(event) && graph.isUpdate(event) && graph.mode(event) == Mode.VOLATILE;
  }

  private static BitSet readsKeptBefore(Graph graph, int write) {
    var kept = new BitSet();
    Deque<Integer> writes = new ArrayDeque<>();
    for (Integer next = write; next != null; next = writes.poll()) {
      boolean ordered = graph.mode(next).releases();
      for (int event = graph.previous(next); event != NONE; event = graph.previous(event)) {
        ordered |= ordersAll(graph, event);
        boolean isOwnHalf = graph.isUpdate(next) && event == next - 1;
        if (graph.isRead(event)
            && !kept.get(event)
            && (ordered || isOwnHalf || graph.mode(event).acquires())) {
          kept.set(event);
          int source = graph.source(event);
          if (source != NONE && graph.thread(source) != graph.thread(event)) {
            writes.add(source);
          }
        }
      }
    }
    return kept;
  }

  /** Coherence keeps a read from seeing past a write that the read happens before. */
  private static boolean precedesOlderWrite(Graph graph, int read, int access) {
    // The write of its own update moves along with it.
    int ownHalf = graph.updates(read) ? read + 1 : NONE;
    Location location = graph.locationAt(access);
    for (int place = floorOf(graph, access); place > graph.place(graph.source(read)); place--) {
      int older = location.writeAt(place);
      if (older != ownHalf && graph.happensBefore(read, older)) {
        return true;
      }
    }
    return false;
  }

  /** The last place in coherence order that the write is bound to follow. */
  private static int floorOf(Graph graph, int write) {
    int floor = 0;
    for (int other = graph.earlierAccess(write);
        other != NONE;
        other = graph.earlierAccess(other)) {
      if (graph.happensBefore(other, write)) {
        floor = Math.max(floor, graph.place(graph.isRead(other) ? graph.source(other) : other));
      }
    }
    return floor;
  }
}
