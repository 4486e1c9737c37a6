package dev.jmmcheck.internal.runtime.engine;

import java.util.List;

/**
 * A part of the search, which any worker on the same scenario and options can find.
 *
 * @param refinements the runs that have made the search start again, in order; a worker in any
 *     process makes the same refinement by making that run
 * @param loopBound how often a thread may go round an endless loop
 */
public record WorkItem(List<Restart> refinements, int loopBound, Range range) {
  /** A run that has asked for a refinement. */
  public record Restart(int loopBound, List<Integer> path) {}

  WorkItem in(Range other) {
    return new WorkItem(refinements, loopBound, other);
  }

  WorkItem at(List<Integer> path) {
    return in(Range.subtree(path));
  }

  /** The run that has asked for one of the refinements. */
  WorkItem refinement(int index) {
    Restart restart = refinements.get(index);
    return new WorkItem(
        refinements.subList(0, index), restart.loopBound, Range.subtree(restart.path));
  }
}
