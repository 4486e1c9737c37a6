package dev.jmmcheck.internal.search;

import java.util.Arrays;

/** The alternatives that the search has yet to try, newest first. */
final class Agenda {
  /** What to do with an alternative's event and its argument. */
  enum Move {
    /** Read from the given write. */
    READ,
    /** Read from the given write, and fail a weak compare-and-set for no reason. */
    READ_AND_FAIL,
    /** Follow the given place in coherence order. */
    PLACE,
    /** Take the given option. */
    CHOOSE,
    /** Be read by the given older read. */
    REVISIT
  }

  private static final Move[] MOVES = Move.values();
  private static final int WIDTH = 4;

  private int[] items = new int[64 * WIDTH];
  private int top;

  void push(Move move, int depth, int event, int argument) {
    if (top == items.length) {
      items = Arrays.copyOf(items, 2 * top);
    }
    items[top] = move.ordinal();
    items[top + 1] = depth;
    items[top + 2] = event;
    items[top + 3] = argument;
    top += WIDTH;
  }

  /** Takes off the newest alternative, which the getters then describe until the next push. */
  boolean pop() {
    if (top == 0) {
      return false;
    }
    top -= WIDTH;
    return true;
  }

  Move move() {
    return MOVES[items[top]];
  }

  /** How many revisits lead to the graph that the alternative belongs to. */
  int depth() {
    return items[top + 1];
  }

  int event() {
    return items[top + 2];
  }

  int argument() {
    return items[top + 3];
  }
}
