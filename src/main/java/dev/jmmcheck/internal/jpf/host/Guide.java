package dev.jmmcheck.internal.jpf.host;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceEvent.Kind;
import dev.jmmcheck.internal.trace.TraceLocation;
import dev.jmmcheck.internal.trace.Violation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Writes down just enough of a failing graph for the embedded engine to follow it. That replay
 * confirms the failure, and gives the trace its names, values and lines.
 */
final class Guide {
  private final Memory memory;
  private final Graph graph;
  private final int[] ids;
  private final List<TraceEvent> events = new ArrayList<>();

  private Guide(Memory memory) {
    this.memory = memory;
    graph = memory.graph();
    ids = new int[graph.size()];
  }

  static Trace of(
      Request request, Memory memory, Violation.Kind kind, String message, List<Integer> threads) {
    var guide = new Guide(memory);
    guide.collect();
    return new Trace(
        request.scenario(),
        request.semantics(),
        new Violation(kind, message, List.of(), threads, List.of()),
        IntStream.range(0, guide.graph.threadLimit()).mapToObj(Integer::toString).toList(),
        guide.events);
  }

  private void collect() {
    // The accesses to a field are given all or not at all.
    Set<String> fields = new HashSet<>();
    for (int event = 0; event < graph.size(); event++) {
      if (graph.locationOf(event) != NONE
          && (graph.mode(event) != Mode.PLAIN
              || graph.locationAt(event).allowsRaces()
              || event == memory.racingAccess())) {
        fields.add(memory.fieldOf(graph.locationOf(event)));
      }
    }
    for (int event = 0; event < graph.size(); event++) {
      ids[event] = events.size();
      if (graph.locationOf(event) == NONE) {
        events.add(unlocated(event));
      } else if (graph.isWrite(event) && graph.isUpdate(event)) {
        ids[event] = ids[event - 1];
      } else if (fields.contains(memory.fieldOf(graph.locationOf(event)))) {
        events.add(access(event));
      }
    }
  }

  private TraceEvent access(int event) {
    boolean reads = graph.isRead(event);
    boolean updates = reads && graph.updates(event);
    String field = memory.fieldOf(graph.locationOf(event));
    return new TraceEvent(
        graph.thread(event),
        updates ? Kind.UPDATE : reads ? Kind.READ : Kind.WRITE,
        reads ? "read" : "write",
        graph.mode(event),
        new TraceLocation(graph.locationOf(event), field, field),
        null,
        null,
        reads && graph.source(event) != NONE ? ids[graph.source(event)] : null,
        reads && !updates ? null : graph.place(updates ? event + 1 : event),
        null,
        List.of(),
        graph.chosen(event) != 0,
        false,
        null);
  }

  private TraceEvent unlocated(int event) {
    Kind kind = Kind.valueOf(graph.kind(event).name());
    return new TraceEvent(
        graph.thread(event),
        kind,
        kind.name(),
        kind == Kind.FENCE ? graph.mode(event) : null,
        null,
        null,
        null,
        null,
        null,
        kind == Kind.FENCE ? null : graph.otherThread(event),
        List.of(),
        false,
        false,
        null);
  }
}
