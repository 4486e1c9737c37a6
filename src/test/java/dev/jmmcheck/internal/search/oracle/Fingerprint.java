package dev.jmmcheck.internal.search.oracle;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Spells an engine's graph and an enumerator's alike: each thread's reads with their values, which
 * identify reads-from, and its writes with their places in coherence order.
 *
 * <p>Plain accesses and main's accesses before its first fork are left out, since the engine need
 * not make events of them. They show in the outcomes.
 */
final class Fingerprint {
  private Fingerprint() {}

  static String of(Graph graph) {
    int firstFork = 0;
    while (firstFork < graph.size() && graph.kind(firstFork) != EventKind.START) {
      firstFork++;
    }
    int start = firstFork;
    IntPredicate kept = event -> event > start && graph.mode(event) != Mode.PLAIN;
    List<String> threads = new ArrayList<>();
    for (int thread = 0; thread < graph.threadLimit(); thread++) {
      StringBuilder text = new StringBuilder();
      for (int position = 0; position < graph.eventCount(thread); position++) {
        int event = graph.eventAt(thread, position);
        if (graph.isRead(event) && kept.test(event)) {
          text.append(read(graph.valueRead(event)));
        } else if (graph.isWrite(event) && kept.test(event)) {
          long earlier =
              IntStream.range(1, graph.place(event))
                  .map(graph.locationAt(event)::writeAt)
                  .filter(kept)
                  .count();
          text.append(write(graph.operand(event), earlier));
        }
      }
      threads.add(text.toString());
    }
    return sorted(threads);
  }

  static String of(Execution graph) {
    List<Event> kept =
        graph.events().stream()
            .dropWhile(e -> e.kind() != Event.Kind.FORK)
            .filter(e -> e.isAccess() && !e.isPlain())
            .toList();
    Map<String, String> threads = new TreeMap<>();
    for (Event event : kept) {
      if (event.reads()) {
        threads.merge(event.thread(), read(event.source().written()), String::concat);
      }
      if (event.writes()) {
        List<Event> order =
            graph.coherence().get(event.location()).stream().filter(kept::contains).toList();
        threads.merge(event.thread(), write(event.written(), order.indexOf(event)), String::concat);
      }
    }
    return sorted(List.copyOf(threads.values()));
  }

  private static String read(long value) {
    return " R" + value;
  }

  private static String write(long value, long earlierWrites) {
    return " W" + value + "@" + earlierWrites;
  }

  private static String sorted(List<String> threads) {
    return threads.stream().filter(text -> !text.isEmpty()).sorted().toList().toString();
  }
}
