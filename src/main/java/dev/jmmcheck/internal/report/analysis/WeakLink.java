package dev.jmmcheck.internal.report.analysis;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A write and a read of it that would order two events, if only the write released and the read
 * acquired. It is most often the access that the user has to strengthen.
 */
public record WeakLink(int write, int read, boolean lacksRelease, boolean lacksAcquire) {
  /** The last link from the thread of {@code earlier}, after it, to that of {@code later}. */
  static Optional<WeakLink> between(Trace trace, int earlier, int later) {
    TraceEvent first = trace.events().get(earlier);
    TraceEvent second = trace.events().get(later);
    for (int read = later - 1; read > earlier && first.thread() != second.thread(); read--) {
      TraceEvent event = trace.events().get(read);
      Integer write = event.readsFrom();
      if (event.thread() == second.thread()
          && write != null
          && !Accesses.isLibraryCall(event)
          && write > earlier
          && trace.events().get(write).thread() == first.thread()) {
        return of(trace, earlier, write, read, later);
      }
    }
    return Optional.empty();
  }

  /** The same, or else the weak links of a chain that leads there through other threads. */
  public static List<WeakLink> along(Trace trace, int earlier, int later) {
    Optional<WeakLink> direct = between(trace, earlier, later);
    int target = trace.events().get(later).thread();
    if (direct.isPresent() || trace.events().get(earlier).thread() == target) {
      return direct.stream().toList();
    }
    // By thread: the event at which the chain reaches it, and the event that it comes from.
    Map<Integer, Integer> arrivals =
        new HashMap<>(Map.of(trace.events().get(earlier).thread(), earlier));
    Map<Integer, Integer> departures = new HashMap<>();
    for (int id = earlier + 1; id < later && !arrivals.containsKey(target); id++) {
      TraceEvent event = trace.events().get(id);
      Integer other = event.otherThread();
      if (event.kind() == TraceEvent.Kind.START && arrivals.containsKey(event.thread())) {
        arrivals.put(other, id);
        departures.put(other, id);
      } else if (!arrivals.containsKey(event.thread()) && !Accesses.isLibraryCall(event)) {
        Integer write = reachedSource(trace, event, arrivals, earlier);
        if (write != null) {
          arrivals.put(event.thread(), id);
          departures.put(event.thread(), write);
        }
      }
    }
    List<WeakLink> links = new ArrayList<>();
    int end = later;
    for (int thread = target; departures.containsKey(thread); ) {
      int write = requireNonNull(departures.get(thread));
      int read = requireNonNull(arrivals.get(thread));
      thread = trace.events().get(write).thread();
      if (write != read) {
        of(trace, requireNonNull(arrivals.get(thread)), write, read, end)
            .ifPresent(link -> links.add(0, link));
      }
      end = write;
    }
    return links;
  }

  /** The oldest write that the chain has reached in the release sequence that an event reads. */
  private static @Nullable Integer reachedSource(
      Trace trace, TraceEvent read, Map<Integer, Integer> arrivals, int earlier) {
    Integer reached = null;
    for (Integer write = read.readsFrom();
        write != null && write > earlier;
        write = trace.events().get(write).readsFrom()) {
      if (arrivals.getOrDefault(trace.events().get(write).thread(), Integer.MAX_VALUE) <= write) {
        reached = write;
      }
    }
    return reached;
  }

  private static Optional<WeakLink> of(Trace trace, int from, int write, int read, int to) {
    boolean releases = orders(trace, write, from, write, Mode.RELEASE);
    boolean acquires = orders(trace, read, read, to, Mode.ACQUIRE);
    return releases && acquires
        ? Optional.empty()
        : Optional.of(new WeakLink(write, read, !releases, !acquires));
  }

  /** Whether a write releases an earlier event of its thread. */
  static boolean releases(Trace trace, int earlier, int write) {
    return orders(trace, write, earlier, write, Mode.RELEASE);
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
