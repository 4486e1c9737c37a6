package dev.jmmcheck.internal.runtime.buffering;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.Graph;
import java.util.BitSet;

/**
 * Tells graphs apart by 128 bits, whatever the order and the numbering of their events. The code is
 * deterministic, so reads-from, coherence and the choices decide everything else.
 */
record Fingerprint(long first, long second) {
  private static final long FIRST_SEED = 0x243F6A8885A308D3L;
  private static final long SECOND_SEED = 0x13198A2E03707344L;

  /** That of some events, with all their causes among them. */
  static Fingerprint of(Graph graph, BitSet events) {
    long[] names = namesOf(graph);
    long first = 0;
    long second = 0;
    for (int event = events.nextSetBit(0); event >= 0; event = events.nextSetBit(event + 1)) {
      int other = graph.isRead(event) ? graph.source(event) : writeBefore(graph, event, events);
      long otherName = other == NONE ? 0 : names[other];
      first += mix(mix(mix(FIRST_SEED, names[event]), otherName), graph.chosen(event));
      second += mix(mix(mix(SECOND_SEED, otherName), graph.chosen(event)), names[event]);
    }
    return new Fingerprint(first, second);
  }

  static Fingerprint of(Graph graph) {
    var all = new BitSet();
    all.set(0, graph.size());
    return of(graph, all);
  }

  /** For each event, a number that depends only on its thread's ancestry and its position. */
  static long[] namesOf(Graph graph) {
    long[] names = new long[graph.size()];
    for (int event = 0; event < names.length; event++) {
      int previous = graph.previous(event);
      names[event] = mix(previous == NONE ? FIRST_SEED : names[previous], graph.position(event));
    }
    return names;
  }

  static long mix(long hash, long value) {
    long mixed = (hash ^ Long.rotateLeft(value * 0x9E3779B97F4A7C15L, 29)) * 0xD6E8FEB86659FD93L;
    mixed = (mixed ^ mixed >>> 32) * 0xA0761D6478BD642FL;
    return mixed ^ mixed >>> 29;
  }

  Fingerprint with(long value) {
    return new Fingerprint(mix(first, value), mix(second, value));
  }

  private static int writeBefore(Graph graph, int event, BitSet events) {
    for (int place = graph.isWrite(event) ? graph.place(event) - 1 : 0; place > 0; place--) {
      int write = graph.locationAt(event).writeAt(place);
      if (events.get(write)) {
        return write;
      }
    }
    return NONE;
  }
}
