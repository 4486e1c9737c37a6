package dev.jmmcheck.internal.report.wording;

import static java.util.Objects.requireNonNullElse;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.report.analysis.Accesses;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;

/** The parts of a trace's events as {@link RichText}, for sentences about them. */
public record EventPhrases(Trace trace) {
  public TraceEvent event(int id) {
    return trace.events().get(id);
  }

  public RichText thread(int id) {
    return RichText.words(Wording.thread(trace, event(id).thread()));
  }

  public RichText location(int id) {
    return RichText.code(Wording.location(event(id)));
  }

  public RichText read(int id) {
    return RichText.code(Wording.value(event(id).value()));
  }

  public RichText written(int id) {
    return RichText.code(Wording.written(event(id)));
  }

  public RichText mode(int id) {
    return RichText.words(Spelling.of(requireNonNullElse(event(id).mode(), Mode.PLAIN)));
  }

  /** Such as {@code thread-1 writes 1 to flag (event 7)}. */
  public RichText clause(int id) {
    return RichText.of("{} {} ({})", thread(id), action(id), RichText.event(id));
  }

  /** Such as {@code writes 1 to flag}. */
  public RichText action(int id) {
    TraceEvent event = event(id);
    if (Accesses.isMonitor(event)) {
      return RichText.of("{}{}", RichText.words(Wording.monitorAction(event)), location(id));
    }
    if (Wording.isWaitForSignal(event)) {
      return RichText.words(Wording.signalAction(event));
    }
    if (event.kind() == TraceEvent.Kind.READ
        && "0".equals(event.value())
        && event.operation().equals("park")) {
      return RichText.of("parks with no permit");
    }
    if (Accesses.isLibraryCall(event)) {
      return RichText.of(
          "calls {} on {}", RichText.code(Wording.name(event.operation())), location(id));
    }
    return switch (event.kind()) {
      case READ ->
          event.spurious() || Accesses.isFailedUpdate(event)
              ? RichText.of(
                  event.spurious()
                      ? "fails spuriously to update {}, sees {}"
                      : "fails to update {}, sees {}",
                  location(id),
                  read(id))
              : RichText.of("reads {} from {}", read(id), location(id));
      case WRITE -> RichText.of("writes {} to {}", written(id), location(id));
      case UPDATE -> RichText.of("updates {} from {} to {}", location(id), read(id), written(id));
      case FENCE -> RichText.words("passes its " + Wording.call(trace, event));
      case CHOICE ->
          event.isStandstill()
              ? RichText.words(Wording.call(trace, event))
              : RichText.of("chooses {}", RichText.code(Wording.call(trace, event)));
      case START, JOIN -> RichText.words(Wording.call(trace, event));
    };
  }
}
