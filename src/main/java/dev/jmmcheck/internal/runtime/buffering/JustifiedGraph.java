package dev.jmmcheck.internal.runtime.buffering;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Restriction;
import dev.jmmcheck.internal.trace.FutureValue;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A consistent graph, with what its cycles need in order to be run and to be taken further.
 *
 * @param futureValues what each read that comes before its write gets, by event
 */
record JustifiedGraph(
    Graph graph, Map<Integer, FutureValue> futureValues, List<Justification> justifications) {
  static JustifiedGraph acyclic(Graph graph) {
    return new JustifiedGraph(graph, Map.of(), List.of());
  }

  /** The same cycles in a graph that begins with this one's events. */
  JustifiedGraph extendedTo(Graph longer) {
    return new JustifiedGraph(longer, futureValues, justifications);
  }

  /** Adds to some events all that they need: their causes, and the justifications of those. */
  void close(BitSet events) {
    for (int known = -1; known != events.cardinality(); ) {
      known = events.cardinality();
      for (int event = events.length() - 1; event >= 0; event = events.previousSetBit(event - 1)) {
        add(events, graph.previous(event));
        add(events, graph.finalView(event));
        if (graph.isRead(event)) {
          add(events, graph.source(event));
          add(events, graph.updates(event) ? event + 1 : NONE);
        } else if (graph.kind(event) == EventKind.JOIN) {
          add(events, graph.lastEvent(graph.otherThread(event)));
        }
      }
      for (Justification each : justifications) {
        add(events, events.get(each.read()) ? each.write() : NONE);
      }
    }
  }

  /** A copy of some events, with all their causes among them. The copier tells where they went. */
  JustifiedGraph restrictedTo(BitSet events, Restriction copier, Graph empty) {
    copier.copyOnly(graph, events::get, empty);
    Map<Integer, FutureValue> values = new HashMap<>();
    futureValues.forEach((read, value) -> values.put(copier.copyOf(read), value));
    values.remove(NONE);
    return new JustifiedGraph(
        empty,
        values,
        justifications.stream()
            .filter(each -> events.get(each.read()) && events.get(each.write()))
            .map(each -> new Justification(copier.copyOf(each.read()), copier.copyOf(each.write())))
            .toList());
  }

  /** Names the justifications of some events, whatever the numbering. */
  Set<Long> justificationNames(BitSet events, long[] names) {
    return justifications.stream()
        .filter(each -> events.get(each.read()))
        .map(each -> Fingerprint.mix(names[each.read()], names[each.write()]))
        .collect(Collectors.toUnmodifiableSet());
  }

  private static void add(BitSet events, int event) {
    if (event != NONE) {
      events.set(event);
    }
  }
}
