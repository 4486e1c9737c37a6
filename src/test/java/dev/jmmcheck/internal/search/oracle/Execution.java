package dev.jmmcheck.internal.search.oracle;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * An immutable execution graph, whole or in part.
 *
 * @param coherence for each location, its writes in coherence order
 * @param forks for each thread but the first, the event that started it
 */
record Execution(List<Event> events, List<List<Event>> coherence, Map<String, Event> forks) {

  static Execution initial(int[] values) {
    List<Event> events = new ArrayList<>();
    List<List<Event>> coherence = new ArrayList<>();
    for (int at = 0; at < values.length; at++) {
      Event write = new Event("initial", at, Event.Kind.INITIAL, null, at, values[at], null, false);
      events.add(write);
      coherence.add(List.of(write));
    }
    return new Execution(events, coherence, Map.of());
  }

  Execution with(Event event) {
    List<Event> more = new ArrayList<>(events);
    more.add(event);
    return new Execution(more, coherence, forks);
  }

  Execution withWrite(Event write, int placeInCoherence) {
    List<Event> order = new ArrayList<>(coherence.get(write.location()));
    order.add(placeInCoherence, write);
    List<List<Event>> orders = new ArrayList<>(coherence);
    orders.set(write.location(), order);
    return new Execution(with(write).events, orders, forks);
  }

  Execution withStart(Event start, Event fork) {
    Map<String, Event> more = new TreeMap<>(forks);
    more.put(start.thread(), fork);
    return new Execution(with(start).events, coherence, more);
  }

  List<Event> eventsOf(String thread) {
    return events.stream().filter(event -> event.thread().equals(thread)).toList();
  }

  Event newestWrite(int location) {
    List<Event> order = coherence.get(location);
    return order.get(order.size() - 1);
  }

  /** Equal for two graphs exactly when they differ only in the order of adding their events. */
  String identity() {
    List<String> parts = new ArrayList<>();
    for (Event event : events) {
      parts.add(event.name() + (event.reads() ? "<" + event.source().name() : ""));
    }
    parts.sort(null);
    for (List<Event> order : coherence) {
      order.forEach(write -> parts.add(write.name()));
    }
    return String.join(" ", parts);
  }
}
