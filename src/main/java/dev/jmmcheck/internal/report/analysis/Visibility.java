package dev.jmmcheck.internal.report.analysis;

import static dev.jmmcheck.internal.graph.Graph.NONE;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.model.Consistency;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceLocation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which writes a read may return at some point of a trace. It builds the trace's graph up to that
 * point and asks the model that the search uses. Going forwards is cheap; going back starts again.
 */
public final class Visibility {
  /** In place of a write's id: what the location held when the first thread started. */
  public static final int INITIAL = -1;

  private final Trace trace;
  private final Consistency consistency;
  private final Step step = new Step();
  private final Map<Integer, Integer> threads = new HashMap<>();
  private final Map<TraceLocation, Integer> locations = new HashMap<>();
  private final Map<Integer, Integer> eventOfId = new HashMap<>();
  private final Map<Integer, Integer> idOfEvent = new HashMap<>();
  private Graph graph;
  private int added;

  public Visibility(Trace trace) {
    this.trace = trace;
    consistency = new Consistency(trace.semantics().model());
    graph = consistency.newGraph();
    threads.put(0, 0);
  }

  /** The earlier writes that a read could have returned, oldest first. Its own is among them. */
  public List<Integer> optionsOf(int id) {
    TraceEvent read = trace.events().get(id);
    moveTo(id);
    return options(
        read.thread(),
        requireNonNull(read.location()),
        requireNonNull(read.mode()),
        read.finalView());
  }

  /** The writes that a thread could read after the first {@code count} events, oldest first. */
  public List<Integer> visibleTo(
      int thread, TraceLocation location, Mode mode, int count, @Nullable Integer finalView) {
    moveTo(count);
    return threads.containsKey(thread) ? options(thread, location, mode, finalView) : List.of();
  }

  private List<Integer> options(
      int thread, TraceLocation name, Mode mode, @Nullable Integer finalView) {
    Integer number = locations.get(name);
    if (number == null) {
      return List.of(INITIAL);
    }
    prepare(thread, Shape.of(EventKind.READ, mode), finalView).location = number;
    int probe = graph.add(step);
    Location location = graph.location(number);
    List<Integer> options = new ArrayList<>();
    for (int place = consistency.floor(graph, probe); place <= location.writeCount(); place++) {
      graph.readFrom(location.writeAt(place));
      if (consistency.admitsNewest(graph)) {
        options.add(idOfEvent.getOrDefault(location.writeAt(place), INITIAL));
      }
    }
    graph.cutAfter(probe - 1);
    return options;
  }

  private void moveTo(int count) {
    if (count < added) {
      graph = consistency.newGraph();
      threads.keySet().removeIf(thread -> thread != 0);
      locations.clear();
      eventOfId.clear();
      idOfEvent.clear();
      added = 0;
    }
    for (; added < count; added++) {
      TraceEvent event = trace.events().get(added);
      if (!event.setup()) {
        add(event);
        eventOfId.put(added, graph.size() - 1);
        idOfEvent.put(graph.size() - 1, added);
      }
    }
  }

  private void add(TraceEvent event) {
    prepare(event.thread(), shapeOf(event), event.finalView());
    TraceLocation location = event.location();
    if (location != null) {
      step.location =
          locations.computeIfAbsent(location, unused -> graph.addLocation(location.id(), 0, true));
    }
    if (event.kind() == TraceEvent.Kind.JOIN) {
      step.operand = requireNonNull(threads.get(event.otherThread()));
    }
    int node = graph.add(step);
    switch (event.kind()) {
      case READ -> graph.readFrom(eventOfId.getOrDefault(event.readsFrom(), NONE));
      case UPDATE -> {
        graph.readFrom(eventOfId.getOrDefault(event.readsFrom(), NONE));
        place(graph.addWriteHalf(step), event);
      }
      case WRITE -> place(node, event);
      case START -> threads.put(event.otherThread(), graph.otherThread(node));
      case FENCE, JOIN, CHOICE -> {}
    }
  }

  private Step prepare(int thread, int shape, @Nullable Integer finalView) {
    step.reset(requireNonNull(threads.get(thread)), shape, 0);
    step.finalView = eventOfId.getOrDefault(finalView, NONE);
    // Every value in this graph is 0, so a compare-and-set that expects 1 fails, as it should.
    step.expected = 1;
    return step;
  }

  private static int shapeOf(TraceEvent event) {
    Mode mode = requireNonNullElse(event.mode(), Mode.PLAIN);
    if (event.kind() == TraceEvent.Kind.UPDATE) {
      return Shape.of(EventKind.READ, mode, Update.SET, ValueType.INT);
    }
    Update update = Accesses.isFailedUpdate(event) ? Update.COMPARE : Update.NONE;
    return Shape.of(EventKind.valueOf(event.kind().name()), mode, update, ValueType.INT);
  }

  private void place(int write, TraceEvent event) {
    Location location = graph.locationAt(write);
    int place = location.writeCount();
    while (place > 0 && coherenceOf(location.writeAt(place)) > requireNonNull(event.coherence())) {
      place--;
    }
    graph.placeAfter(place);
  }

  private int coherenceOf(int write) {
    return requireNonNull(trace.events().get(requireNonNull(idOfEvent.get(write))).coherence());
  }
}
