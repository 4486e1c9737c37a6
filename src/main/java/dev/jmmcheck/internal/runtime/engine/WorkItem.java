package dev.jmmcheck.internal.runtime.engine;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A subtree of the search, which any worker on the same scenario and options can find.
 *
 * @param refinements the paths of the runs that have made the search start again, in order; a
 *     worker makes the same refinement by making that run
 * @param path the way to the subtree's root
 */
record WorkItem(List<List<Integer>> refinements, List<Integer> path) implements Serializable {
  static final WorkItem EVERYTHING = new WorkItem(List.of(), List.of());

  static List<Integer> pathOf(int[] steps) {
    return Arrays.stream(steps).boxed().toList();
  }

  WorkItem at(List<Integer> otherPath) {
    return new WorkItem(refinements, otherPath);
  }

  /** The whole search, once the run at this item's path has made its refinement. */
  WorkItem restarted() {
    return new WorkItem(Stream.concat(refinements.stream(), Stream.of(path)).toList(), List.of());
  }
}
