package dev.jmmcheck.internal.runtime.reduction;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Looks for at most one {@link Span} of each thread such that the rest of the graph can do without
 * them. They are a <em>detour</em> if no other event needs their writes. A detour is a
 * <em>cycle</em> if it leaves memory as it was and no other event comes in between, so that it can
 * be made again and again.
 */
public final class CycleFinder {
  private static final int[] NOTHING = {};

  private final RunState run;
  private final Graph graph;
  private final IntPredicate counts;
  private final IntPredicate mayJoin;
  private final boolean mustRepeat;
  private final int lastThread;
  private final Map<Integer, List<Span>> candidates = new HashMap<>();
  private final List<Span> chosen = new ArrayList<>();
  private final BitSet members = new BitSet();
  private IntPredicate isRequired = thread -> false;

  /**
   * Makes a finder.
   *
   * @param counts the events of the graph that are heeded at all
   * @param mayJoin those that a span may have
   * @param lastThread the thread whose last event all of those precede, or NONE
   */
  private CycleFinder(
      RunState run, IntPredicate counts, IntPredicate mayJoin, boolean mustRepeat, int lastThread) {
    this.run = run;
    graph = run.graph();
    this.counts = counts;
    this.mayJoin = mayJoin;
    this.mustRepeat = mustRepeat;
    this.lastThread = lastThread;
  }

  /** A cycle among the causes of a thread's last event, with its events after a position. */
  public static @Nullable List<Span> cycleBefore(RunState run, ScenarioThread self, int position) {
    IntPredicate causes = event -> run.graph().causes(event, self.lastEvent);
    var finder = new CycleFinder(run, causes, causes, true, self.id);
    return finder.extend(self.id, span -> span.end() > position) ? finder.chosen : null;
  }

  /**
   * A detour among what precedes a thread's last event.
   *
   * @param counts the events that must be able to do without it
   * @param isOrdered the locations whose accesses all happen in one order
   */
  public static @Nullable List<Span> detourBefore(
      RunState run, ScenarioThread self, IntPredicate counts, Predicate<Location> isOrdered) {
    BitSet past = new Precedence(run.graph(), counts, isOrdered).upTo(self.lastEvent);
    // A guard expires only once the thread has been stopped, so no earlier detour can be left out.
    for (int event = 0; event < run.graph().size(); event++) {
      if ((run.graph().shape(event) & Shape.STANDSTILL) != 0) {
        past.clear(0, event);
      }
    }
    var finder = new CycleFinder(run, counts, past::get, false, self.id);
    for (int id = 0; id < run.threadLimit(); id++) {
      if (finder.extend(id, span -> true)) {
        return finder.chosen;
      }
    }
    return null;
  }

  /**
   * Whether there is a cycle in which every thread takes part that has anything left to do then.
   *
   * @param mayStay the threads that need not, if all but their last joins can come before it
   */
  public static boolean hasFairCycle(RunState run, IntPredicate counts, IntPredicate mayStay) {
    Graph graph = run.graph();
    var precedence = new Precedence(graph, counts, location -> true);
    var finder = new CycleFinder(run, counts, counts, true, NONE);
    Map<Integer, BitSet> pasts = new HashMap<>();
    for (int id = 0; id < run.threadLimit(); id++) {
      int event = run.thread(id).state == State.UNUSED ? NONE : run.thread(id).lastEvent;
      while (event != NONE && (!counts.test(event) || graph.kind(event) == EventKind.JOIN)) {
        event = graph.previous(event);
      }
      pasts.put(id, precedence.upTo(event));
    }
    finder.isRequired =
        id -> !mayStay.test(id) || Objects.requireNonNull(pasts.get(id)).intersects(finder.members);
    return finder.complete();
  }

  /** Tries each fitting span of a thread, unless one has been chosen. */
  private boolean extend(int thread, Predicate<Span> fits) {
    if (hasSpan(thread)) {
      return false;
    }
    for (Span span : candidates.computeIfAbsent(thread, this::spansOf)) {
      if (fits.test(span)) {
        chosen.add(span);
        span.events(graph).forEach(members::set);
        if (complete()) {
          return true;
        }
        span.events(graph).forEach(members::clear);
        chosen.remove(chosen.size() - 1);
      }
    }
    return false;
  }

  private boolean complete() {
    int[] lacking = lacking();
    for (int event : lacking) {
      if (event != NONE
          && extend(graph.thread(event), span -> span.contains(graph.position(event)))) {
        return true;
      }
    }
    if (lacking.length > 0) {
      return false;
    }
    for (int thread = 0; thread < run.threadLimit(); thread++) {
      if (!hasSpan(thread) && isRequired.test(thread)) {
        return extend(thread, span -> true);
      }
    }
    return true;
  }

  private boolean hasSpan(int thread) {
    return chosen.stream().anyMatch(span -> span.thread() == thread);
  }

  /** A silent read after a span's last event might race, unless the thread is known to go on. */
  private List<Span> spansOf(int id) {
    ScenarioThread thread = run.thread(id);
    if (thread.state == State.UNUSED) {
      return List.of();
    }
    return Span.of(
            graph,
            thread,
            point ->
                mustRepeat
                    || point.quiet()
                    || id == lastThread
                    || (point.position() < thread.position
                        && mayJoin.test(graph.eventAt(id, point.position()))))
        .stream()
        .filter(span -> span.events(graph).allMatch(mayJoin))
        .toList();
  }

  /** Events of which the chosen spans need at least one more; none if they will do. */
  private int[] lacking() {
    for (int event = members.nextSetBit(0); event >= 0; event = members.nextSetBit(event + 1)) {
      if (graph.isWrite(event)) {
        int before = neighbour(event, -1);
        int[] lacking = isMember(before) ? NOTHING : lackingForWrites(event, before);
        if (lacking.length > 0) {
          return lacking;
        }
      }
    }
    int within =
        mustRepeat ? new Precedence(graph, counts, location -> true).anyWithin(members) : NONE;
    return within == NONE ? NOTHING : new int[] {within};
  }

  /** The same for members that follow each other in coherence order, from {@code first} on. */
  private int[] lackingForWrites(int first, int before) {
    Location location = graph.locationAt(first);
    int last = first;
    int next = first;
    for (; isMember(next); next = neighbour(next, 1)) {
      last = next;
      int read = graph.newestReader(location, last);
      for (; read != NONE; read = graph.earlierReader(read)) {
        if (!members.get(read) && counts.test(read) && !canStandFor(before, last)) {
          return new int[] {read, before};
        }
      }
    }
    boolean overwritten = !mustRepeat && next != NONE && mayJoin.test(next);
    return overwritten || canStandFor(before, last) ? NOTHING : new int[] {next, before};
  }

  /** Whether a reader of the later write gains neither a value nor an order by the earlier. */
  private boolean canStandFor(int earlier, int later) {
    return graph.valueOf(graph.locationAt(later), earlier) == graph.operand(later)
        && (earlier == NONE || graph.happensBefore(earlier, later));
  }

  private boolean isMember(int write) {
    return write != NONE && members.get(write);
  }

  /** The next write that counts in coherence order, in either direction, or NONE. */
  private int neighbour(int write, int direction) {
    Location location = graph.locationAt(write);
    int place = graph.place(write) + direction;
    for (; place > 0 && place <= location.writeCount(); place += direction) {
      if (counts.test(location.writeAt(place))) {
        return location.writeAt(place);
      }
    }
    return NONE;
  }
}
