package dev.jmmcheck.internal.runtime.sampling;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a simpler execution with the same failure. It edits the list of turns, runs the result,
 * and keeps it if that fails in the same way with fewer stale reads, switches or steps.
 */
final class Shrinker {
  private static final int MAX_RUNS = 2_000;
  private static final long MAX_WORK = 3_000_000;

  private final Function<List<Turn>, @Nullable FailingSample> runner;
  private FailingSample best;
  private int runs;
  private long work;

  Shrinker(FailingSample found, Function<List<Turn>, @Nullable FailingSample> runner) {
    best = found;
    this.runner = runner;
  }

  FailingSample shrink() {
    FailingSample before;
    do {
      before = best;
      dropThreads();
      takeNewestWrites();
      mergeStretches();
    } while (FailingSample.SIMPLEST_FIRST.compare(best, before) < 0);
    return best;
  }

  /** Leaves out the turns of half of the threads, then of a quarter, and so on. */
  private void dropThreads() {
    List<Integer> threads =
        best.causes().stream().map(Turn::thread).filter(id -> id != 0).distinct().toList();
    for (int size = Integer.highestOneBit(threads.size()); size > 0; size /= 2) {
      for (int from = 0; from < threads.size(); from += size) {
        Set<Integer> dropped =
            Set.copyOf(threads.subList(from, Math.min(from + size, threads.size())));
        improveTo(best.causes().stream().filter(turn -> !dropped.contains(turn.thread())).toList());
      }
    }
  }

  private void takeNewestWrites() {
    improveTo(best.causes().stream().map(Shrinker::newest).toList());
    for (int i = 0; i < best.causes().size(); i++) {
      if (best.causes().get(i).option() != 0) {
        List<Turn> turns = new ArrayList<>(best.causes());
        turns.set(i, newest(turns.get(i)));
        improveTo(turns);
      }
    }
  }

  /** Joins each stretch of one thread's turns with its next one, or else leaves it out. */
  private void mergeStretches() {
    for (int start = 0; start < best.causes().size(); ) {
      List<Turn> turns = best.causes();
      int end = endOfStretch(turns, start);
      int next = end;
      while (next < turns.size() && turns.get(next).thread() != turns.get(start).thread()) {
        next++;
      }
      List<Turn> without = new ArrayList<>(turns);
      without.subList(start, end).clear();
      boolean improved =
          next < turns.size()
              && (improveTo(swapped(turns, end, next, endOfStretch(turns, next)))
                  || improveTo(swapped(turns, start, end, next)));
      if (!improved && !improveTo(without)) {
        start = end;
      }
    }
  }

  private boolean improveTo(List<Turn> turns) {
    if (runs >= MAX_RUNS || work >= MAX_WORK || turns.equals(best.causes())) {
      return false;
    }
    runs++;
    work += best.sample().work();
    FailingSample other = runner.apply(turns);
    boolean simpler =
        other != null
            && other.failsLike(best)
            && FailingSample.SIMPLEST_FIRST.compare(other, best) < 0;
    if (other != null && simpler) {
      best = other;
    }
    return simpler;
  }

  private static Turn newest(Turn turn) {
    return new Turn(turn.thread(), 0, turn.event());
  }

  private static int endOfStretch(List<Turn> turns, int start) {
    int end = start;
    while (end < turns.size() && turns.get(end).thread() == turns.get(start).thread()) {
      end++;
    }
    return end;
  }

  /** With the turns from {@code middle} to {@code to} moved before those from {@code from} on. */
  private static List<Turn> swapped(List<Turn> turns, int from, int middle, int to) {
    List<Turn> changed = new ArrayList<>(turns);
    Collections.rotate(changed.subList(from, to), to - middle);
    return changed;
  }
}
