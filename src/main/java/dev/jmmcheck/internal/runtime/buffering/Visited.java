package dev.jmmcheck.internal.runtime.buffering;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The graphs that have been dealt with. One that needs more to justify it can add nothing. */
final class Visited {
  private final Map<Fingerprint, List<Set<Long>>> seen = new HashMap<>();

  /** Returns whether the graph is new, or needs less than it did. */
  boolean add(Fingerprint graph, Set<Long> justifications) {
    List<Set<Long>> known = seen.computeIfAbsent(graph, unused -> new ArrayList<>(1));
    return known.stream().noneMatch(justifications::containsAll) && known.add(justifications);
  }

  int size() {
    return seen.size();
  }
}
