package dev.jmmcheck.internal.report.analysis;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceEvent.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * A read that sees a later write, and the cycle that leads from the one to the other.
 *
 * @param passes where the cycle passes through a thread, beginning with the read's own
 */
public record BufferedLoad(int read, int write, List<Pass> passes) {
  /**
   * A read, and a later write of the same thread.
   *
   * @param kept whether the access modes keep the two in order
   */
  public record Pass(int read, int write, boolean kept) {}

  public static List<BufferedLoad> allIn(Trace trace) {
    List<BufferedLoad> loads = new ArrayList<>();
    for (int id = 0; id < trace.events().size(); id++) {
      Integer source = trace.events().get(id).readsFrom();
      if (source != null && source > id) {
        loads.add(new BufferedLoad(id, source, shortestWay(trace, id, source)));
      }
    }
    return loads;
  }

  /** The write of the read's own thread that has overtaken it, if the cycle is in the trace. */
  public OptionalInt overtaker() {
    return passes.stream().mapToInt(Pass::write).findFirst();
  }

  /** Searches back from the write, through as few threads as possible. */
  private static List<Pass> shortestWay(Trace trace, int read, int write) {
    Map<Integer, List<Pass>> ways = new HashMap<>(Map.of(write, List.of()));
    Deque<Integer> writes = new ArrayDeque<>();
    for (Integer next = write; next != null; next = writes.poll()) {
      int thread = trace.events().get(next).thread();
      for (int id = next; id >= 0; id--) {
        TraceEvent event = trace.events().get(id);
        Integer source = event.readsFrom();
        if (event.thread() == thread
            && source != null
            && (id == read || !ways.containsKey(source))) {
          List<Pass> way = new ArrayList<>(Objects.requireNonNull(ways.get(next)));
          way.add(0, new Pass(id, next, isKept(trace, id, next)));
          if (id == read) {
            return way;
          }
          ways.put(source, way);
          writes.add(source);
        }
      }
    }
    return List.of();
  }

  private static boolean isKept(Trace trace, int read, int write) {
    TraceEvent first = trace.events().get(read);
    return read == write
        || Objects.requireNonNull(first.mode()).acquires()
        || Objects.requireNonNull(trace.events().get(write).mode()).releases()
        || trace.events().subList(read, write).stream()
            .filter(event -> event.thread() == first.thread())
            .anyMatch(
                event ->
                    event.kind() == Kind.FENCE
                        || (event.kind() == Kind.UPDATE && event.mode() == Mode.VOLATILE));
  }
}
