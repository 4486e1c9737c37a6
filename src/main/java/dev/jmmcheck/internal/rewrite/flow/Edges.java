package dev.jmmcheck.internal.rewrite.flow;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;

/** The edges between a method's instructions, in one direction. */
final class Edges {
  private static final int[] NONE = {};

  private final int[][] targets;

  Edges(int instructions) {
    targets = new int[instructions][];
    Arrays.fill(targets, NONE);
  }

  /** Returns whether the edge is new. */
  boolean add(int from, int to) {
    int[] known = targets[from];
    int place = -Arrays.binarySearch(known, to) - 1;
    if (place >= 0) {
      int[] more = Arrays.copyOf(known, known.length + 1);
      System.arraycopy(known, place, more, place + 1, known.length - place);
      more[place] = to;
      targets[from] = more;
    }
    return place >= 0;
  }

  /** In ascending order. */
  int[] from(int instruction) {
    return targets[instruction];
  }

  /** Includes the start. */
  BitSet reachableFrom(int start) {
    var reached = new BitSet();
    Deque<Integer> pending = new ArrayDeque<>();
    reached.set(start);
    pending.push(start);
    while (!pending.isEmpty()) {
      for (int next : targets[pending.pop()]) {
        if (!reached.get(next)) {
          reached.set(next);
          pending.push(next);
        }
      }
    }
    return reached;
  }
}
