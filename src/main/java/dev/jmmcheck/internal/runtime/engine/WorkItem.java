package dev.jmmcheck.internal.runtime.engine;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A subtree of the search, which any worker on the same scenario and options can find.
 *
 * @param refinements the runs that have made the search start again, in order; a worker makes the
 *     same refinement by making that run
 * @param loopBound how often a thread may go round an endless loop
 * @param path the way to the subtree's root
 */
record WorkItem(List<Restart> refinements, int loopBound, List<Integer> path)
    implements Serializable {
  /** A run that has asked for a refinement. */
  record Restart(int loopBound, List<Integer> path) implements Serializable {}

  static WorkItem everything(int loopBound) {
    return new WorkItem(List.of(), loopBound, List.of());
  }

  static List<Integer> pathOf(int[] steps) {
    return Arrays.stream(steps).boxed().toList();
  }

  WorkItem at(List<Integer> otherPath) {
    return new WorkItem(refinements, loopBound, otherPath);
  }

  /** The run that has asked for one of the refinements. */
  WorkItem refinement(int index) {
    Restart restart = refinements.get(index);
    return new WorkItem(refinements.subList(0, index), restart.loopBound, restart.path);
  }

  /** The whole search, once the run at this item's path has made its refinement. */
  WorkItem restarted() {
    var restart = new Restart(loopBound, path);
    return new WorkItem(
        Stream.concat(refinements.stream(), Stream.of(restart)).toList(), loopBound, List.of());
  }

  /** The whole search, with another bound. */
  WorkItem boundedBy(int otherBound) {
    return new WorkItem(refinements, otherBound, List.of());
  }
}
