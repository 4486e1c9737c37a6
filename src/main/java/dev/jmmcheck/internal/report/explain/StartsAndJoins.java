package dev.jmmcheck.internal.report.explain;

import static java.util.Objects.requireNonNullElse;

import dev.jmmcheck.internal.report.wording.Wording;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceEvent.Kind;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** How every view groups the starts and joins of a trace. */
public final class StartsAndJoins {
  private static final int MAIN = 0;

  private StartsAndJoins() {}

  /** Whether the main thread needs a column: it acts while others run, or is the only thread. */
  public static boolean mainRunsBesideOthers(Trace trace) {
    Set<Integer> running = new HashSet<>();
    for (TraceEvent event : trace.events()) {
      if (event.kind() == Kind.START) {
        running.add(event.otherThread());
      } else if (event.kind() == Kind.JOIN) {
        running.remove(event.otherThread());
      } else if (event.thread() == MAIN && !running.isEmpty()) {
        return true;
      }
    }
    return trace.events().stream().allMatch(event -> event.thread() == MAIN);
  }

  /** The starts, or the joins, of one call of Threads.run make one row. */
  public static int endOfRun(Trace trace, BitSet shown, int id) {
    List<TraceEvent> events = trace.events();
    TraceEvent first = events.get(id);
    int end = id + 1;
    while (first.otherThread() != null
        && shown.get(end)
        && events.get(end).kind() == first.kind()
        && events.get(end).thread() == first.thread()
        && Wording.source(events.get(end).source()).equals(Wording.source(first.source()))) {
      end++;
    }
    return end;
  }

  public static String describeRun(Trace trace, int from, int to) {
    List<String> others =
        trace.events().subList(from, to).stream()
            .map(event -> Wording.thread(trace, requireNonNullElse(event.otherThread(), MAIN)))
            .toList();
    return (trace.events().get(from).kind() == Kind.START ? "starts " : "joins ")
        + Wording.list(others);
  }
}
