package dev.jmmcheck.internal.report.explain;

import dev.jmmcheck.internal.report.analysis.StaleReads;
import dev.jmmcheck.internal.report.wording.Wording;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceEvent.Kind;
import dev.jmmcheck.internal.trace.TraceLocation;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Tells the events that have a part in a failure from the rest. A race with a weak link needs only
 * the pair and the link. Otherwise a trace does not say which values a thread acted on, so all that
 * passes between threads is kept.
 */
final class Relevance {
  /** A line that says "2 events are hidden" is no shorter than the events. */
  private static final int FEWEST_HIDDEN = 3;

  private static final int LONGEST_RUN_UP = 30;
  private static final int CONTEXT = 4;

  private Relevance() {}

  /** The ids of all events but the setup. */
  static BitSet steps(Trace trace) {
    BitSet steps = new BitSet();
    for (int id = 0; id < trace.events().size(); id++) {
      steps.set(id, !trace.events().get(id).setup());
    }
    return steps;
  }

  static BitSet of(Trace trace, StaleReads stale, Explanation explanation) {
    BitSet kept = new BitSet();
    int start = startOfFailure(explanation);
    if (!explanation.isComplete()) {
      keepCommunication(trace, stale, start, kept);
      keepLastOfFailingThreads(trace, kept);
    }
    explanation.marks().keySet().forEach(kept::set);
    // An event that a shown row refers to must be shown too.
    for (int id : kept.stream().toArray()) {
      keepReferences(trace, stale, id, kept);
    }
    for (int id = 0; id < trace.events().size(); id++) {
      TraceEvent event = trace.events().get(id);
      if (event.otherThread() != null || (event.location() == null && id >= start)) {
        kept.set(id);
      }
    }
    BitSet steps = steps(trace);
    kept.and(steps);
    return steps.cardinality() - kept.cardinality() < FEWEST_HIDDEN ? steps : kept;
  }

  /** The first event to show. Once the fault is located, a long prefix before it is left out. */
  private static int startOfFailure(Explanation explanation) {
    int first =
        explanation.arrows().stream()
            .mapToInt(arrow -> Math.min(arrow.from(), arrow.to()))
            .min()
            .orElse(0);
    return first > LONGEST_RUN_UP ? first - CONTEXT : 0;
  }

  private static void keepReferences(Trace trace, StaleReads stale, int id, BitSet kept) {
    TraceEvent event = trace.events().get(id);
    event.synchronizesWith().forEach(kept::set);
    Integer source = event.readsFrom();
    if (source != null && trace.events().get(source).thread() != event.thread()) {
      kept.set(source);
    }
    Integer missed = stale.missedBy(id);
    if (missed != null) {
      kept.set(missed);
    }
  }

  /**
   * Keeps the accesses to what another thread writes, less repeats of one read, and the first write
   * to a location after another thread's read of it.
   */
  private static void keepCommunication(Trace trace, StaleReads stale, int start, BitSet kept) {
    Map<TraceLocation, Set<Integer>> writers = new HashMap<>();
    for (TraceEvent event : trace.events()) {
      if (event.coherence() != null && !event.setup()) {
        writers.computeIfAbsent(event.location(), unused -> new HashSet<>()).add(event.thread());
      }
    }
    Set<List<?>> reads = new HashSet<>();
    // By location: the threads that have read it since it was last written.
    Map<TraceLocation, Set<Integer>> readers = new HashMap<>();
    for (int id = 0; id < trace.events().size(); id++) {
      TraceEvent event = trace.events().get(id);
      Set<Integer> threads = writers.getOrDefault(event.location(), Set.of());
      boolean shared = hasOther(threads, event);
      if (event.kind() == Kind.READ) {
        readers.computeIfAbsent(event.location(), unused -> new HashSet<>()).add(event.thread());
      } else {
        shared |=
            hasOther(Objects.requireNonNullElse(readers.remove(event.location()), Set.of()), event);
      }
      boolean repeat =
          event.kind() == Kind.READ
              && !reads.add(
                  List.of(
                      event.thread(),
                      Objects.requireNonNull(event.location()),
                      StaleReads.place(trace, event.readsFrom()),
                      Wording.source(event.source())));
      if ((shared && !repeat && id >= start) || stale.missedBy(id) != null) {
        kept.set(id);
      }
    }
  }

  private static boolean hasOther(Set<Integer> threads, TraceEvent event) {
    return threads.size() > (threads.contains(event.thread()) ? 1 : 0);
  }

  /** Keeps what a failing thread did on its last line, since that is what it failed on. */
  private static void keepLastOfFailingThreads(Trace trace, BitSet kept) {
    Set<Integer> failing = new HashSet<>(trace.violation().threads());
    Map<Integer, String> lastLines = new HashMap<>();
    Map<Integer, Integer> counts = new HashMap<>();
    for (int id = trace.events().size() - 1; id >= 0 && !failing.isEmpty(); id--) {
      TraceEvent event = trace.events().get(id);
      if (failing.contains(event.thread())) {
        String line = Wording.source(event.source());
        if (lastLines.computeIfAbsent(event.thread(), unused -> line).equals(line)
            && counts.merge(event.thread(), 1, Integer::sum) <= CONTEXT) {
          kept.set(id);
        } else {
          failing.remove(event.thread());
        }
      }
    }
  }
}
