package dev.jmmcheck.internal.runtime.reduction;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/**
 * What comes before an event in every interleaving: its causes, and for a write the earlier writes
 * and their readers.
 *
 * @param counts the events to heed
 * @param isOrdered the locations whose coherence order is heeded
 */
record Precedence(Graph graph, IntPredicate counts, Predicate<Location> isOrdered) {
  /** An event and all that precede it; nothing for NONE. */
  BitSet upTo(int event) {
    var events = new BitSet();
    if (event != NONE) {
      events.set(event);
    }
    return upTo(events);
  }

  private BitSet upTo(BitSet events) {
    var past = new BitSet();
    var pending = (BitSet) events.clone();
    while (!pending.isEmpty()) {
      int event = pending.length() - 1;
      past.set(event);
      forEachJustBefore(event, earlier -> pending.set(earlier, !past.get(earlier)));
      pending.clear(event);
    }
    return past;
  }

  /** An event outside a set that follows one member and precedes another, or NONE. */
  int anyWithin(BitSet members) {
    BitSet past = upTo(members);
    past.andNot(members);
    var before = new BitSet();
    for (int event = past.length() - 1; event >= 0; event = past.previousSetBit(event - 1)) {
      forEachJustBefore(event, before::set);
      if (before.intersects(members)) {
        return event;
      }
    }
    return NONE;
  }

  private void forEachJustBefore(int event, IntConsumer action) {
    IntConsumer ifCounts =
        earlier -> {
          if (earlier != NONE && counts.test(earlier)) {
            action.accept(earlier);
          }
        };
    ifCounts.accept(graph.previous(event));
    if (graph.isRead(event)) {
      ifCounts.accept(graph.source(event));
    } else if (graph.kind(event) == EventKind.JOIN) {
      ifCounts.accept(graph.lastEvent(graph.otherThread(event)));
    } else if (graph.isWrite(event) && isOrdered.test(graph.locationAt(event))) {
      Location location = graph.locationAt(event);
      int place = graph.place(event);
      int write;
      do {
        write = location.writeAt(--place);
        ifCounts.accept(write);
        int read = graph.newestReader(location, write);
        for (; read != NONE; read = graph.earlierReader(read)) {
          ifCounts.accept(read);
        }
      } while (write != NONE && !counts.test(write));
    }
  }
}
