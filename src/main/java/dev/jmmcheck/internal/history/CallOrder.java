package dev.jmmcheck.internal.history;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.Interleaving;
import java.util.function.BiConsumer;

/**
 * Derives the order of finished calls from a graph. A call lasts from its first to its last event
 * that another thread can observe. Choices and race-free plain accesses are not observable, so it
 * does not matter which of them an engine makes events of.
 */
final class CallOrder {
  private final Graph graph;
  private final CallInterval[] intervals;
  private final long finished;
  private final int[] firsts;
  private final int[] lasts;

  CallOrder(Graph graph, CallInterval[] intervals, long finished) {
    this.graph = graph;
    this.intervals = intervals;
    this.finished = finished;
    firsts = new int[Long.SIZE - Long.numberOfLeadingZeros(finished)];
    lasts = new int[firsts.length];
    for (long rest = finished; rest != 0; rest = Bits.rest(rest)) {
      int call = Bits.first(rest);
      firsts[call] = firstObservable(intervals[call], intervals[call].start(), 1);
      lasts[call] = firstObservable(intervals[call], intervals[call].end() - 1, -1);
    }
  }

  /** For each call, those whose last event happens before its first. */
  long[] happensBefore() {
    long[] earlier = new long[firsts.length];
    for (long calls = finished; calls != 0; calls = Bits.rest(calls)) {
      int call = Bits.first(calls);
      int first = firsts[call] != NONE ? firsts[call] : eventBefore(call);
      for (long others = finished; others != 0; others = Bits.rest(others)) {
        int other = Bits.first(others);
        int thread = intervals[other].thread();
        // A call with no event is over when its thread's next event, or its end, has happened.
        int last = lasts[other] != NONE ? graph.position(lasts[other]) : intervals[other].end();
        if (thread == intervals[call].thread()
            ? other < call
            : first != NONE && graph.happenedCount(first, thread) > last) {
          earlier[call] |= Bits.of(other);
        }
      }
    }
    return earlier;
  }

  /** For each call, those that start before it ends in every interleaving, and itself. */
  long[] startBeforeEnd(long[] happensBefore, Interleaving interleaving) {
    long[] started = new long[firsts.length];
    for (long calls = finished; calls != 0; calls = Bits.rest(calls)) {
      int call = Bits.first(calls);
      int last = earliestEnd(call);
      started[call] = happensBefore[call] | Bits.of(call);
      for (long others = finished & ~started[call]; others != 0; others = Bits.rest(others)) {
        int other = Bits.first(others);
        int first = latestStart(other);
        if (!Bits.has(happensBefore[other], call)
            && first != NONE
            && last != NONE
            && interleaving.mustPrecede(graph, first, last)) {
          started[call] |= Bits.of(other);
        }
      }
    }
    return started;
  }

  /** Gives a call's end and another's start for each ordered pair that is not causally ordered. */
  void forEachPrecedence(long[] order, BiConsumer<Integer, Integer> action) {
    for (long calls = finished; calls != 0; calls = Bits.rest(calls)) {
      int first = latestStart(Bits.first(calls));
      for (long others = order[Bits.first(calls)]; others != 0; others = Bits.rest(others)) {
        int last = earliestEnd(Bits.first(others));
        if (first != NONE && last != NONE && !graph.causes(last, first)) {
          action.accept(last, first);
        }
      }
    }
  }

  private int latestStart(int call) {
    return firsts[call] != NONE ? firsts[call] : eventAfter(call);
  }

  private int earliestEnd(int call) {
    return lasts[call] != NONE ? lasts[call] : eventBefore(call);
  }

  private int firstObservable(CallInterval call, int from, int step) {
    for (int position = from; position >= call.start() && position < call.end(); position += step) {
      int event = graph.eventAt(call.thread(), position);
      if (graph.locationOf(event) == NONE
          ? graph.kind(event) != EventKind.CHOICE
          : graph.mode(event) != Mode.PLAIN || races(event)) {
        return event;
      }
    }
    return NONE;
  }

  private boolean races(int access) {
    Location location = graph.locationAt(access);
    int other = location.allowsRaces() ? location.newestAccess() : NONE;
    for (; other != NONE; other = graph.earlierAccess(other)) {
      if ((graph.isWrite(access) || graph.isWrite(other))
          && !graph.happensBefore(other, access)
          && !graph.happensBefore(access, other)) {
        return true;
      }
    }
    return false;
  }

  private int eventBefore(int call) {
    int thread = intervals[call].thread();
    return intervals[call].start() < graph.eventCount(thread)
        ? graph.previous(graph.eventAt(thread, intervals[call].start()))
        : graph.lastEvent(thread);
  }

  private int eventAfter(int call) {
    int thread = intervals[call].thread();
    return intervals[call].end() < graph.eventCount(thread)
        ? graph.eventAt(thread, intervals[call].end())
        : NONE;
  }
}
