package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.scenario.Refusal;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Watches the accesses that are no events: those of the JDK and of class initialisers. They simply
 * act on the heap, which is right only while happens-before orders them with all that conflict.
 */
final class LibraryRaces {
  /** The thread of a class initialiser, which could have been any, at any time. */
  static final int ANY_THREAD = -1;

  private final Graph graph;
  private final UndoLog undoLog;
  private final Map<Long, Use> uses = new HashMap<>();

  /** A thread's latest access of one kind; {@code position} is that of its next event. */
  private record Use(
      int thread, int position, boolean writes, boolean isEvent, @Nullable Use next) {
    boolean hasKindOf(Use other) {
      return thread == other.thread && writes == other.writes && isEvent == other.isEvent;
    }
  }

  LibraryRaces(Graph graph, UndoLog undoLog) {
    this.graph = graph;
    this.undoLog = undoLog;
  }

  /** Notes an access; an event must be in the graph already. */
  void note(int thread, long key, boolean writes, boolean isEvent, Supplier<String> what) {
    Use earlier = uses.get(key);
    for (Use use = earlier; use != null; use = use.next) {
      if ((writes || use.writes) && !(isEvent && use.isEvent) && !precedes(use, thread)) {
        throw new Refusal(
            thread == ANY_THREAD || use.thread == ANY_THREAD
                ? "a class initialiser that uses " + what.get() + ", which threads write"
                : what.get() + " shared between threads without happens-before order");
      }
    }
    int position = thread == ANY_THREAD ? 0 : graph.eventCount(thread) - (isEvent ? 1 : 0);
    var use = new Use(thread, position, writes, isEvent, null);
    if (earlier == null || !earlier.hasKindOf(use) || earlier.position != position) {
      undoLog.put(uses, key, new Use(thread, position, writes, isEvent, without(earlier, use)));
    }
  }

  private boolean precedes(Use use, int thread) {
    return thread != ANY_THREAD
        && use.thread != ANY_THREAD
        && (use.thread == thread
            || graph.happenedCount(graph.lastEvent(thread), use.thread) > use.position);
  }

  private static @Nullable Use without(@Nullable Use list, Use kind) {
    if (list == null) {
      return null;
    }
    return list.hasKindOf(kind)
        ? list.next
        : new Use(list.thread, list.position, list.writes, list.isEvent, without(list.next, kind));
  }
}
