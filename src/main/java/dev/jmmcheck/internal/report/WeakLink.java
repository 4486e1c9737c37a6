package dev.jmmcheck.internal.report;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import java.util.Optional;

/**
 * A write and a read of it that would order two events, if only the write released and the read
 * acquired. It is most often the access that the user has to strengthen.
 */
record WeakLink(int write, int read, boolean lacksRelease, boolean lacksAcquire) {
  /** The last link from the thread of {@code earlier}, after it, to that of {@code later}. */
  static Optional<WeakLink> between(Trace trace, int earlier, int later) {
    TraceEvent first = trace.events().get(earlier);
    TraceEvent second = trace.events().get(later);
    for (int read = later - 1; read > earlier && first.thread() != second.thread(); read--) {
      TraceEvent event = trace.events().get(read);
      Integer write = event.readsFrom();
      if (event.thread() == second.thread()
          && write != null
          && !Wording.isLibraryCall(event)
          && write > earlier
          && trace.events().get(write).thread() == first.thread()) {
        boolean releases = orders(trace, write, earlier, write, Mode.RELEASE);
        boolean acquires = orders(trace, read, read, later, Mode.ACQUIRE);
        return releases && acquires
            ? Optional.empty()
            : Optional.of(new WeakLink(write, read, !releases, !acquires));
      }
    }
    return Optional.empty();
  }

  /** Whether the access, or a fence of its thread between the two ids, has the needed mode. */
  private static boolean orders(Trace trace, int access, int from, int to, Mode needed) {
    TraceEvent event = trace.events().get(access);
    boolean everyAtomicOrders = trace.semantics().model() != MemoryModel.JMM;
    return has(event, needed)
        || (everyAtomicOrders && event.mode() != Mode.PLAIN)
        || trace.events().subList(from, to).stream()
            .filter(other -> other.thread() == event.thread())
            .anyMatch(other -> other.kind() == TraceEvent.Kind.FENCE && has(other, needed));
  }

  private static boolean has(TraceEvent event, Mode needed) {
    return event.mode() == needed || event.mode() == Mode.VOLATILE;
  }
}
