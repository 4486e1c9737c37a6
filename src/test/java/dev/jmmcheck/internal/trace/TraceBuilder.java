package dev.jmmcheck.internal.trace;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.TraceEvent.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Builds well-formed traces. Each method that adds an event returns its id. */
public final class TraceBuilder {
  private final List<String> threads = new ArrayList<>(List.of("main"));
  private final List<TraceEvent> events = new ArrayList<>();
  private final Map<String, TraceLocation> locations = new HashMap<>();
  private final Map<String, List<Integer>> writes = new HashMap<>();
  private Scenario scenario = new Scenario("demo.Example", "run", List.of());
  private Semantics semantics = Semantics.DEFAULT;
  private SourceLine source;
  private int thread;

  public TraceBuilder of(Scenario scenario, Semantics semantics) {
    this.scenario = scenario;
    this.semantics = semantics;
    return this;
  }

  /** Sets the thread and the line of the events that follow. */
  public TraceBuilder at(int thread, int line) {
    return at(thread, line(line));
  }

  public TraceBuilder at(int thread, SourceLine source) {
    this.thread = thread;
    this.source = source;
    return this;
  }

  public static SourceLine line(int line) {
    return new SourceLine("demo.Example", "run", "Example.java", line);
  }

  /** The ids of the location's writes, in coherence order. */
  public List<Integer> writesTo(String location) {
    return writes.computeIfAbsent(location, unused -> new ArrayList<>());
  }

  public int write(String operation, Mode mode, String location, String value) {
    return access(Kind.WRITE, operation, mode, location, value, null, null, false);
  }

  public int read(String operation, Mode mode, String location, Integer from) {
    return access(Kind.READ, operation, mode, location, valueOf(from), null, from, false);
  }

  public int failSpuriously(String location, Integer from) {
    return access(
        Kind.READ, "weakCompareAndSet", Mode.VOLATILE, location, valueOf(from), null, from, true);
  }

  public int update(String operation, Mode mode, String location, String value) {
    List<Integer> earlier = writesTo(location);
    Integer from = earlier.isEmpty() ? null : earlier.get(earlier.size() - 1);
    return access(Kind.UPDATE, operation, mode, location, valueOf(from), value, from, false);
  }

  public int fence(Mode mode) {
    return other(Kind.FENCE, "fence", mode, null, null);
  }

  public int choose(String value) {
    return other(Kind.CHOICE, "choose", null, value, null);
  }

  public int start(String name) {
    threads.add(name);
    return other(Kind.START, "start", null, null, threads.size() - 1);
  }

  public void startThreads(int count) {
    for (int i = 0; i < count; i++) {
      start("thread-" + threads.size());
    }
  }

  public int join(int other) {
    return other(Kind.JOIN, "join", null, null, other);
  }

  public Trace race(int first, int second) {
    return end(
        new Violation(
            Violation.Kind.DATA_RACE, "a race", List.of(first, second), List.of(), List.of()));
  }

  /** The current thread throws at the current line. */
  public Trace fail(String message) {
    return end(
        new Violation(
            Violation.Kind.ASSERTION, message, List.of(), List.of(thread), List.of(source)));
  }

  public Trace end(Violation violation) {
    return new Trace(scenario, semantics, violation, threads, events);
  }

  private String valueOf(Integer write) {
    if (write == null) {
      return "0";
    }
    TraceEvent event = events.get(write);
    return event.kind() == Kind.UPDATE ? event.newValue() : event.value();
  }

  private int access(
      Kind kind,
      String operation,
      Mode mode,
      String name,
      String value,
      String newValue,
      Integer from,
      boolean spurious) {
    locations.putIfAbsent(name, new TraceLocation(locations.size(), "demo." + name, name));
    if (kind != Kind.READ) {
      writesTo(name).add(events.size());
    }
    boolean synchronizes =
        from != null
            && mode.acquires()
            && events.get(from).mode().releases()
            && events.get(from).thread() != thread;
    events.add(
        new TraceEvent(
            thread,
            kind,
            operation,
            mode,
            locations.get(name),
            value,
            newValue,
            from,
            kind == Kind.READ ? null : writesTo(name).size(),
            null,
            synchronizes ? List.of(from) : List.of(),
            spurious,
            kind == Kind.WRITE && threads.size() == 1,
            source));
    return events.size() - 1;
  }

  private int other(Kind kind, String operation, Mode mode, String value, Integer other) {
    events.add(
        new TraceEvent(
            thread, kind, operation, mode, null, value, null, null, null, other, List.of(), false,
            false, source));
    return events.size() - 1;
  }
}
