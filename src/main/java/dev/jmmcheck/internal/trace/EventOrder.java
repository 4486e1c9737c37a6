package dev.jmmcheck.internal.trace;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts an execution's events in the order that is easiest to read: as an interleaving wherever
 * there is one, so that only a really stale read comes after the write that it misses, and with few
 * changes of thread. It greedily lists the cheapest event whose causes are all listed.
 *
 * @param <E> an engine's form of an event
 */
public abstract class EventOrder<E> {
  /** How listing an event now would depart from an interleaving, from the least to the most. */
  protected enum Disorder {
    NONE(0),
    MAKES_READ_STALE(4),
    OVERTAKES_WRITE(8);

    private final int cost;

    Disorder(int cost) {
      this.cost = cost;
    }
  }

  // Both are cheaper than any disorder. A join is put off, so that it follows the other threads'
  // events.
  private static final int COST_OF_THREAD_CHANGE = 1;
  private static final int COST_OF_JOIN = 2;

  /** Each thread's first unlisted event, if its causes are listed. The first wins a tie. */
  protected abstract List<E> candidates();

  protected abstract int threadOf(E event);

  protected abstract boolean isJoin(E event);

  protected abstract Disorder disorderOf(E event);

  /** Takes the next event of the order. */
  protected abstract void list(E event);

  protected final void listAll() {
    for (E event = cheapest(0); event != null; event = cheapest(threadOf(event))) {
      list(event);
    }
  }

  private @Nullable E cheapest(int lastThread) {
    E best = null;
    int bestCost = Integer.MAX_VALUE;
    for (E event : candidates()) {
      int change = threadOf(event) == lastThread ? 0 : COST_OF_THREAD_CHANGE;
      int cost = disorderOf(event).cost + (isJoin(event) ? COST_OF_JOIN : change);
      if (cost < bestCost) {
        best = event;
        bestCost = cost;
      }
    }
    return best;
  }
}
