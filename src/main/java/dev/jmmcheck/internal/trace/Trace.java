package dev.jmmcheck.internal.trace;

import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import java.util.List;

/**
 * One failing execution.
 *
 * @param threads the threads' names, by number: main is 0, and the rest follow as they start
 * @param events in an order in which they can run; an event's id is its index here. Only a read
 *     with a future value comes before its write.
 */
public record Trace(
    Scenario scenario,
    Semantics semantics,
    Violation violation,
    List<String> threads,
    List<TraceEvent> events,
    List<TimeOut> timeOuts) {
  public Trace {
    threads = List.copyOf(threads);
    events = List.copyOf(events);
    timeOuts = List.copyOf(timeOuts);
  }

  /** Whether some read sees a write that comes after it. */
  public boolean hasCycle() {
    return events.stream().anyMatch(event -> event.future() != null);
  }

  /** An execution in which no wait times out. */
  public Trace(
      Scenario scenario,
      Semantics semantics,
      Violation violation,
      List<String> threads,
      List<TraceEvent> events) {
    this(scenario, semantics, violation, threads, events, List.of());
  }
}
