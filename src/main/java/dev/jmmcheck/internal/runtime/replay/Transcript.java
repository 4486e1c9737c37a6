package dev.jmmcheck.internal.runtime.replay;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.Labels;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.trace.FutureValue;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.TimeOut;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceEvent.Kind;
import dev.jmmcheck.internal.trace.TraceLocation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Writes down a replayed execution for people: its events with their names, values and lines. */
public final class Transcript {
  /** An event as it ran. Its place in coherence order and its location's name are known later. */
  record Line(
      int event,
      @Nullable Slot slot,
      String operation,
      @Nullable String value,
      @Nullable String newValue,
      SourceLine source) {}

  private record Setup(LinkedSite site, SourceLine source) {}

  private final RunState run;
  private final RunPhase phase;
  private final Heap heap;
  private final List<Line> lines = new ArrayList<>();
  private final Map<Slot, Setup> setups = new LinkedHashMap<>();
  private final Map<Integer, Integer> lineOfEvent = new HashMap<>();
  private final Map<Slot, Integer> setupIds = new HashMap<>();
  private final Map<Slot, TraceLocation> locations = new HashMap<>();
  private final List<TimeOut> timeOuts = new ArrayList<>();
  private final Map<Integer, FutureValue> futures = new HashMap<>();
  private final BitSet provisional = new BitSet();

  public Transcript(RunState run, RunPhase phase, Heap heap) {
    this.run = run;
    this.phase = phase;
    this.heap = heap;
  }

  static Kind kindOf(Graph graph, int event) {
    return graph.isRead(event) && graph.updates(event)
        ? Kind.UPDATE
        : Kind.valueOf(graph.kind(event).name());
  }

  static @Nullable Mode modeOf(Graph graph, int event) {
    return graph.locationOf(event) != NONE || graph.kind(event) == EventKind.FENCE
        ? graph.mode(event)
        : null;
  }

  static String operationOf(EventKind kind, @Nullable Slot slot, LinkedSite site) {
    if (kind == EventKind.START || kind == EventKind.JOIN) {
      return Spelling.of(kind);
    }
    if (slot != null && slot.field.kind == LinkedField.Kind.INITIALIZATION) {
      return kind == EventKind.READ ? "initialize" : "finishInitializing";
    }

    boolean insideLock =
        slot != null
            && slot.field.kind != LinkedField.Kind.MONITOR
            && site.site.origin() != Origin.USER;
    String call = insideLock ? LockCalls.current() : null;
    return call != null ? call : site.site.operation();
  }

  String nameOf(Slot slot) {
    return labels().location(slot, false);
  }

  void addSetup(Slot slot, LinkedSite site) {
    setups.remove(slot);
    setups.put(slot, new Setup(site, SourceLines.of(site)));
  }

  void noteFuture(int read, FutureValue value) {
    futures.put(read, value);
  }

  /** Whether an event has an object that is not made yet, and so cannot be named until the end. */
  boolean isProvisional(int event) {
    return provisional.get(event);
  }

  /** Leaves out the waits that the JDK's own threads make between tasks. */
  void addTimeOut(ScenarioThread thread, long nanos, LinkedSite site) {
    if (!SourceLines.ofUser(new Throwable().getStackTrace()).isEmpty()) {
      int after = 1 + lineOfEvent.getOrDefault(thread.lastEvent, -1);
      int millis = (int) Math.min(TimeUnit.NANOSECONDS.toMillis(nanos - 1) + 1, Integer.MAX_VALUE);
      timeOuts.add(new TimeOut(thread.id, millis, after, SourceLines.of(site)));
    }
  }

  /** The waits that have timed out. Is called after {@link #finish}. */
  List<TimeOut> timeOuts() {
    return timeOuts.stream()
        .map(
            each ->
                new TimeOut(
                    each.thread(), each.millis(), setupIds.size() + each.after(), each.source()))
        .toList();
  }

  public Line add(int event, @Nullable Slot slot, LinkedSite site) {
    Graph graph = run.graph();
    Kind kind = kindOf(graph, event);
    String value = kind == Kind.CHOICE ? String.valueOf(graph.chosen(event)) : null;
    String newValue = null;
    if (slot != null) {
      value = valueOf(slot, firstValueOf(event));
      provisional.set(
          event,
          slot.field.type == ValueType.REFERENCE
              && (isPlaceholder(firstValueOf(event))
                  || (kind == Kind.UPDATE && isPlaceholder(graph.operand(event + 1)))));
      newValue = kind == Kind.UPDATE ? valueOf(slot, graph.operand(event + 1)) : null;
    }
    String operation = operationOf(graph.kind(event), slot, site);
    var line = new Line(event, slot, operation, value, newValue, SourceLines.of(site));
    lineOfEvent.put(event, lines.size());
    lineOfEvent.put(kind == Kind.UPDATE ? event + 1 : event, lines.size());
    lines.add(line);
    return line;
  }

  /** The events of the trace. After this, {@link #idOf} tells where an event of the graph went. */
  public List<TraceEvent> finish() {
    nameLocations();
    List<TraceEvent> events = new ArrayList<>();
    setups.forEach(
        (slot, setup) -> {
          if (locations.containsKey(slot)) {
            setupIds.put(slot, events.size());
            events.add(setupEvent(slot, setup));
          }
        });
    lines.forEach(line -> events.add(eventOf(line)));
    return events;
  }

  int idOf(int event) {
    return setupIds.size() + Objects.requireNonNull(lineOfEvent.get(event));
  }

  /** Numbers objects only where two locations would otherwise have one name. */
  private void nameLocations() {
    Set<Slot> slots = new LinkedHashSet<>();
    lines.stream().map(Line::slot).filter(Objects::nonNull).forEach(slots::add);
    Map<Slot, String> plainNames = new HashMap<>();
    Map<String, Integer> uses = new HashMap<>();
    for (Slot slot : slots) {
      plainNames.put(slot, nameOf(slot));
      uses.merge(slot.field.kind + " " + nameOf(slot), 1, Integer::sum);
    }
    for (Slot slot : slots) {
      if (uses.getOrDefault(slot.field.kind + " " + plainNames.get(slot), 0) > 1) {
        plainNames.put(slot, labels().location(slot, true));
      } else {
        plainNames.remove(slot);
      }
    }
    for (Slot slot : slots) {
      String name = plainNames.getOrDefault(slot, nameOf(slot));
      locations.put(slot, new TraceLocation(locations.size(), slot.field.name, name));
    }
  }

  private TraceEvent setupEvent(Slot slot, Setup setup) {
    long initial = run.graph().location(slot.location).initialValue();
    return new TraceEvent(
        0,
        Kind.WRITE,
        setup.site.site.operation(),
        setup.site.access.mode() == Mode.ACQUIRE ? Mode.OPAQUE : setup.site.access.mode(),
        locations.get(slot),
        valueOf(slot, initial),
        null,
        null,
        1,
        null,
        List.of(),
        false,
        true,
        setup.source);
  }

  private TraceEvent eventOf(Line line) {
    Graph graph = run.graph();
    int event = line.event;
    Kind kind = kindOf(graph, event);
    Integer setupId = setupIds.get(line.slot);
    Integer readsFrom = null;
    if (graph.isRead(event)) {
      readsFrom =
          graph.source(event) == NONE ? setupId : Integer.valueOf(idOf(graph.source(event)));
    }
    Integer coherence = null;
    if (kind == Kind.WRITE || kind == Kind.UPDATE) {
      coherence = graph.place(kind == Kind.UPDATE ? event + 1 : event) + (setupId == null ? 0 : 1);
    }
    return new TraceEvent(
        graph.thread(event),
        kind,
        line.operation,
        modeOf(graph, event),
        locations.get(line.slot),
        isProvisional(event)
            ? valueOf(Objects.requireNonNull(line.slot), firstValueOf(event))
            : line.value,
        isProvisional(event) && kind == Kind.UPDATE
            ? valueOf(Objects.requireNonNull(line.slot), graph.operand(event + 1))
            : line.newValue,
        readsFrom,
        coherence,
        kind == Kind.START || kind == Kind.JOIN ? Integer.valueOf(graph.otherThread(event)) : null,
        graph.synchronization().releasesAcquiredBy(event).stream()
            .map(this::idOf)
            .sorted()
            .toList(),
        kind == Kind.READ && graph.chosen(event) != 0,
        false,
        line.source,
        lineOfEvent.containsKey(graph.finalView(event))
            ? Integer.valueOf(idOf(graph.finalView(event)))
            : null,
        futures.get(event));
  }

  private long firstValueOf(int access) {
    Graph graph = run.graph();
    return graph.isWrite(access) ? graph.operand(access) : graph.valueRead(access);
  }

  private boolean isPlaceholder(long number) {
    Object object = run.isCyclic() ? heap.object(number) : null;
    return object != null && heap.shadow(object).isPlaceholder;
  }

  private @Nullable String valueOf(Slot slot, long bits) {
    return switch (slot.field.kind) {
      case FOREIGN -> null;
      case MONITOR -> bits == 0 ? "free" : "held";
      case INITIALIZATION -> List.of("unclaimed", "running", "finished").get((int) bits);
      default ->
          slot.field.type == ValueType.REFERENCE
              ? labels().value(heap.object(bits))
              : labels().value(bits, slot);
    };
  }

  private Labels labels() {
    return Objects.requireNonNull(phase.labels());
  }
}
