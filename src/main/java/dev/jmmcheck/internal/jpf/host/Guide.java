package dev.jmmcheck.internal.jpf.host;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.Races;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceEvent.Kind;
import dev.jmmcheck.internal.trace.TraceLocation;
import dev.jmmcheck.internal.trace.Violation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * Writes down just enough of a failing graph for the embedded engine to follow it. That replay
 * confirms the failure, and gives the trace its names, values and lines.
 */
final class Guide {
  private final Memory memory;
  private final Graph graph;
  private final int[] ids;
  private final List<TraceEvent> events = new ArrayList<>();

  /** The graph's threads in the order of their starts, by which a trace numbers them. */
  private final List<Integer> threads = new ArrayList<>(List.of(0));

  private Guide(Memory memory) {
    this.memory = memory;
    graph = memory.graph();
    ids = new int[graph.size()];
  }

  static Trace of(
      Request request, Memory memory, Violation.Kind kind, String message, List<Integer> threads) {
    var guide = new Guide(memory);
    guide.collect(GraphOrder.of(guide.graph, guide.relevance(kind, threads)));
    List<Integer> failing = threads.stream().map(guide.threads::indexOf).toList();
    return new Trace(
        request.scenario(),
        request.semantics(),
        new Violation(kind, message, List.of(), failing, List.of()),
        guide.threads.stream().map(String::valueOf).toList(),
        guide.events);
  }

  /** A failure of one or two threads needs only its causes. The others need everything. */
  private IntPredicate relevance(Violation.Kind kind, List<Integer> failing) {
    int race = memory.racingAccess();
    return switch (kind) {
      case DATA_RACE -> {
        int partner = Races.partnerOf(graph, race);
        yield event -> graph.causes(event, race) || graph.causes(event, partner);
      }
      case ASSERTION, NOT_LOCK_FREE ->
          event -> graph.causes(event, graph.lastEvent(failing.get(0)));
      default -> event -> true;
    };
  }

  private void collect(List<Integer> listed) {
    // The accesses to a field are given all or not at all.
    Set<String> fields = new HashSet<>();
    Map<Integer, Integer> firstUsers = new HashMap<>();
    for (int event : listed) {
      int location = graph.locationOf(event);
      int thread = graph.thread(event);
      if (location != NONE
          && (graph.mode(event) != Mode.PLAIN
              || graph.locationAt(event).allowsRaces()
              || firstUsers.computeIfAbsent(location, unused -> thread) != thread)) {
        fields.add(memory.fieldOf(location));
      }
    }
    for (int event : listed) {
      ids[event] = events.size();
      if (graph.isRead(event) && graph.updates(event)) {
        ids[event + 1] = events.size();
      }
      if (graph.kind(event) == EventKind.START) {
        threads.add(graph.otherThread(event));
      }
      if (graph.locationOf(event) == NONE) {
        events.add(unlocated(event));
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
        threads.indexOf(graph.thread(event)),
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
        threads.indexOf(graph.thread(event)),
        kind,
        kind.name(),
        kind == Kind.FENCE ? graph.mode(event) : null,
        null,
        kind == Kind.CHOICE ? String.valueOf(graph.chosen(event)) : null,
        null,
        null,
        null,
        kind == Kind.START || kind == Kind.JOIN ? threads.indexOf(graph.otherThread(event)) : null,
        List.of(),
        false,
        false,
        null);
  }
}
