package dev.jmmcheck.internal.quotient;

import dev.jmmcheck.internal.runtime.observe.SequentialRun.Move;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Cuts each thread's steps into paths. A path is one pass through an operation: it ends where the
 * thread goes on to another operation, or comes back to the path's first step.
 */
final class Paths {
  private final Precedence order;
  private final List<List<Integer>> paths = new ArrayList<>();
  private final int[] pathOf;

  Paths(Precedence order) {
    this.order = order;
    pathOf = new int[order.steps().size()];
    for (int thread = 0; thread < order.threadCount(); thread++) {
      Move first = null;
      for (int step : order.stepsOf(thread)) {
        Move move = order.steps().get(step);
        if (first == null
            || !move.call().equals(first.call())
            || move.position().equals(first.position())) {
          first = move;
          paths.add(new ArrayList<>());
        }
        pathOf[step] = paths.size() - 1;
        paths.get(pathOf[step]).add(step);
      }
    }
  }

  List<Integer> of(int step) {
    return paths.get(pathOf[step]);
  }

  /** A compare-and-set that fails, or a repeated read that finds a new value and ends the path. */
  boolean fails(int step) {
    Move move = order.steps().get(step);
    List<Integer> path = of(step);
    if (move.fails() || move.writes() || path.get(path.size() - 1) != step) {
      return move.fails();
    }
    int source = order.source(step);
    return source >= 0
        && order.steps().get(source).thread() != move.thread()
        && path.stream().anyMatch(earlier -> earlier < source && sameLocation(earlier, move));
  }

  /** Whether the step's path neither writes nor fails. */
  boolean onlyReads(int step) {
    return of(step).stream().noneMatch(each -> order.steps().get(each).writes() || fails(each));
  }

  private boolean sameLocation(int step, Move move) {
    return Objects.equals(order.steps().get(step).event().location(), move.event().location());
  }
}
