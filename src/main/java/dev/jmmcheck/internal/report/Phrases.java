package dev.jmmcheck.internal.report;

import static java.util.Objects.requireNonNullElse;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;

/** The parts of a trace's events as {@link Prose}, for sentences about them. */
record Phrases(Trace trace) {
  TraceEvent event(int id) {
    return trace.events().get(id);
  }

  Prose thread(int id) {
    return Prose.words(Wording.thread(trace, event(id).thread()));
  }

  Prose location(int id) {
    return Prose.code(Wording.location(event(id)));
  }

  Prose read(int id) {
    return Prose.code(Wording.value(event(id).value()));
  }

  Prose written(int id) {
    return Prose.code(Wording.written(event(id)));
  }

  Prose mode(int id) {
    return Prose.words(Spelling.of(requireNonNullElse(event(id).mode(), Mode.PLAIN)));
  }

  /** Such as {@code thread-1 writes 1 to flag (event 7)}. */
  Prose clause(int id) {
    return Prose.of("{} {} ({})", thread(id), action(id), Prose.event(id));
  }

  /** Such as {@code writes 1 to flag}. */
  Prose action(int id) {
    TraceEvent event = event(id);
    if (Wording.isMonitor(event)) {
      return Prose.of("{}{}", Prose.words(Wording.monitorAction(event)), location(id));
    }
    if (Wording.isWaitForSignal(event)) {
      return Prose.words(Wording.signalAction(event));
    }
    if (event.kind() == TraceEvent.Kind.READ
        && "0".equals(event.value())
        && event.operation().equals("park")) {
      return Prose.of("parks with no permit");
    }
    if (Wording.isLibraryCall(event)) {
      return Prose.of("calls {} on {}", Prose.code(Wording.name(event.operation())), location(id));
    }
    return switch (event.kind()) {
      case READ ->
          event.spurious() || Wording.isFailedUpdate(event)
              ? Prose.of(
                  event.spurious()
                      ? "fails spuriously to update {}, sees {}"
                      : "fails to update {}, sees {}",
                  location(id),
                  read(id))
              : Prose.of("reads {} from {}", read(id), location(id));
      case WRITE -> Prose.of("writes {} to {}", written(id), location(id));
      case UPDATE -> Prose.of("updates {} from {} to {}", location(id), read(id), written(id));
      case FENCE -> Prose.words("passes its " + Wording.call(trace, event));
      case CHOICE -> Prose.of("chooses {}", Prose.code(Wording.call(trace, event)));
      case START, JOIN -> Prose.words(Wording.call(trace, event));
    };
  }
}
