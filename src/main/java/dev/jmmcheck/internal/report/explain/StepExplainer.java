package dev.jmmcheck.internal.report.explain;

import static dev.jmmcheck.internal.report.wording.RichText.event;
import static java.util.Objects.requireNonNull;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.report.analysis.Accesses;
import dev.jmmcheck.internal.report.analysis.Visibility;
import dev.jmmcheck.internal.report.wording.EventPhrases;
import dev.jmmcheck.internal.report.wording.RichText;
import dev.jmmcheck.internal.report.wording.Wording;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceEvent.Kind;
import dev.jmmcheck.internal.trace.TraceLocation;
import dev.jmmcheck.internal.trace.Violation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Says what one step of a trace does, what else it could have done, and what a thread can see. */
public final class StepExplainer {
  private static final int LISTED = 6;

  /**
   * What a thread would get if it read a location now.
   *
   * @param certain whether there is just one write that it could get
   */
  public record VisibleValues(TraceLocation location, RichText values, boolean certain) {}

  private final ExplainedTrace explained;
  private final Trace trace;
  private final EventPhrases say;
  private final Visibility visibility;
  private final Map<TraceLocation, String> initialValues = new HashMap<>();

  /** By location, in the order of their first use: the ids of its reads, by thread. */
  private final Map<TraceLocation, Map<Integer, NavigableMap<Integer, TraceEvent>>> reads =
      new LinkedHashMap<>();

  public StepExplainer(ExplainedTrace explained) {
    this.explained = explained;
    trace = explained.trace();
    say = new EventPhrases(trace);
    visibility = new Visibility(trace);
    for (int id = 0; id < trace.events().size(); id++) {
      TraceEvent event = say.event(id);
      TraceLocation location = event.location();
      if (location == null || Accesses.isLibraryCall(event) || Accesses.isMonitor(event)) {
        continue;
      }
      var byThread = reads.computeIfAbsent(location, unused -> new HashMap<>());
      if (event.kind() == Kind.READ) {
        byThread.computeIfAbsent(event.thread(), unused -> new TreeMap<>()).put(id, event);
      }
      if (event.setup()) {
        initialValues.put(location, Wording.written(event));
      } else if (event.kind() != Kind.WRITE && event.readsFrom() == null) {
        initialValues.put(location, Wording.value(event.value()));
      }
    }
  }

  /** The locations that hold values, in the order of their first use. */
  public List<TraceLocation> locations() {
    return List.copyOf(reads.keySet());
  }

  /** Sentences on where the event's value comes from, and on what it orders. */
  public List<RichText> remarks(int id) {
    TraceEvent event = say.event(id);
    List<RichText> remarks = new ArrayList<>();
    Violation violation = trace.violation();
    if (violation.kind() == Violation.Kind.DATA_RACE && violation.events().contains(id)) {
      violation.events().stream()
          .filter(other -> other != id)
          .forEach(
              other -> remarks.add(RichText.of("RACE: nothing orders this and {}.", event(other))));
    }
    Integer missed = explained.stale().missedBy(id);
    if (missed != null) {
      remarks.add(
          RichText.of("STALE: it misses the newer {} of {}.", say.written(missed), event(missed)));
    }
    Integer source = event.readsFrom();
    if (source != null && source > id) {
      remarks.add(
          RichText.of(
              "FROM THE FUTURE: {} writes the value later, in {}.",
              say.thread(source),
              event(source)));
    } else if (source != null
        && !say.event(source).setup()
        && !Accesses.isLibraryCall(event)
        && !event.synchronizesWith().contains(source)) {
      remarks.add(
          RichText.of("The value comes from {}, in {}.", event(source), say.thread(source)));
    }
    for (int release : event.synchronizesWith().stream().limit(LISTED).toList()) {
      remarks.add(
          RichText.of(
              "It acquires {}: all that {} did up to there is now visible to {}.",
              event(release),
              say.thread(release),
              say.thread(id)));
    }
    String meaning = event.synchronizesWith().isEmpty() ? meaning(event) : "";
    if (!meaning.isEmpty()) {
      remarks.add(RichText.words(meaning));
    }
    return remarks;
  }

  /** Which other writes a read could have seen; nothing for an event that has no such choice. */
  public List<RichText> alternatives(int id) {
    TraceEvent event = say.event(id);
    TraceLocation location = event.location();
    if (event.kind() != Kind.READ
        || location == null
        || !reads.containsKey(location)
        || Accesses.isFailedUpdate(event)) {
      return List.of();
    }
    Integer source = event.readsFrom();
    int own = source == null || say.event(source).setup() ? Visibility.INITIAL : source;
    List<Integer> others = visibility.optionsOf(id).stream().filter(write -> write != own).toList();
    return List.of(
        others.isEmpty()
            ? RichText.of("It could have seen no other write made so far.")
            : RichText.of("It could also have seen {}.", values(location, others)));
  }

  /** What a thread can see after the first {@code count} events, if it reads as it does next. */
  public VisibleValues visible(int thread, TraceLocation location, int count) {
    NavigableMap<Integer, TraceEvent> own =
        requireNonNull(reads.get(location)).getOrDefault(thread, new TreeMap<>());
    Map.Entry<Integer, TraceEvent> next = own.ceilingEntry(count);
    Map.Entry<Integer, TraceEvent> nearest = next == null ? own.lastEntry() : next;
    Mode mode = nearest == null ? Mode.OPAQUE : requireNonNull(nearest.getValue().mode());
    List<Integer> writes =
        visibility.visibleTo(
            thread, location, mode, count, nearest == null ? null : nearest.getValue().finalView());
    return new VisibleValues(location, values(location, writes), writes.size() <= 1);
  }

  private RichText values(TraceLocation location, List<Integer> writes) {
    List<RichText> values = new ArrayList<>();
    for (int write : writes.subList(Math.max(0, writes.size() - LISTED), writes.size())) {
      String initial = initialValues.get(location);
      if (write != Visibility.INITIAL) {
        values.add(RichText.of("{} ({})", say.written(write), event(write)));
      } else {
        values.add(
            initial == null
                ? RichText.of("the initial value")
                : RichText.of("{} (initial)", RichText.code(initial)));
      }
    }
    if (writes.size() > LISTED) {
      values.add(0, RichText.words(Wording.count(writes.size() - LISTED, "older value")));
    }
    return RichText.join(" or ", values);
  }

  private String meaning(TraceEvent event) {
    Mode mode = event.mode();
    if (event.kind() == Kind.START) {
      return "The new thread sees all that its parent has done so far.";
    } else if (event.kind() == Kind.JOIN) {
      return "All that the ended thread did is now visible.";
    } else if (mode == null
        || Accesses.isMonitor(event)
        || trace.semantics().model() != MemoryModel.JMM) {
      return "";
    } else if (event.kind() == Kind.FENCE) {
      return switch (mode) {
        case VOLATILE -> "It keeps every earlier access before every later one.";
        case RELEASE -> "It keeps every earlier access before every later write.";
        case ACQUIRE -> "It keeps every earlier read before every later access.";
        case PLAIN, OPAQUE -> "";
      };
    } else if (mode.releases() && event.kind() != Kind.READ) {
      return "It releases: a thread that acquires this value also sees all that came before it.";
    } else if (mode.acquires()) {
      return "It would acquire, but there is no new release behind this value.";
    }
    return mode == Mode.PLAIN
        ? "A plain access orders nothing."
        : "It orders nothing but this one location.";
  }
}
