package dev.jmmcheck.internal.search;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The alternatives that the search has yet to try, newest first.
 *
 * <p>They form a tree: the children of an alternative are those pushed between its pop and the
 * next. The numbers of the children that lead to one are its <em>path</em>, by which another search
 * can find it. Children are tried from the highest number down.
 */
final class Agenda {
  /** What to do with an alternative's event and its argument. */
  enum Move {
    /** Read from the given write. */
    READ,
    /** Read from the given write, and fail a weak compare-and-set for no reason. */
    READ_AND_FAIL,
    /** Have the load that it confirms read the given write, which has the same value. */
    MOVE_LOAD_BACK,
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

  private int size;

  /** The alternatives below this index are another search's business. */
  private int floor;

  // Where the children of each alternative on the current path begin; the root's begin at 0.
  private int[] bases = new int[16];
  private int pathLength;

  int size() {
    return size - floor;
  }

  void push(Move move, int depth, int event, int argument) {
    if (size * WIDTH == items.length) {
      items = Arrays.copyOf(items, 2 * items.length);
    }
    int at = size++ * WIDTH;
    items[at] = move.ordinal();
    items[at + 1] = depth;
    items[at + 2] = event;
    items[at + 3] = argument;
  }

  /** Takes off the newest alternative, which the getters then describe until the next push. */
  boolean pop() {
    if (size == floor) {
      return false;
    }
    size--;
    pathLength = ancestorsOf(size);
    if (++pathLength == bases.length) {
      bases = Arrays.copyOf(bases, 2 * pathLength);
    }
    bases[pathLength] = size;
    return true;
  }

  int pathLength() {
    return pathLength;
  }

  /** The path of the alternative last popped. */
  int[] path() {
    return pathLength == 0 ? new int[0] : pathOf(bases[pathLength], pathLength - 1);
  }

  /** The path of the alternative that would be popped next, if there is one. */
  int @Nullable [] nextPath() {
    return size == floor ? null : pathOf(size - 1, ancestorsOf(size - 1));
  }

  /** Drops the children of the alternative last popped that come before this one, if it exists. */
  boolean skipTo(int child) {
    if (child < 0 || child >= size - bases[pathLength]) {
      return false;
    }
    size = bases[pathLength] + child + 1;
    return true;
  }

  /** Gives up all that comes after a child of the current path's alternative at this level. */
  void endWith(int level, int child) {
    floor = bases[level] + child;
  }

  /** Drops the newest alternatives while they are those of this event or later, at this depth. */
  void dropFrom(int depth, int event) {
    while (size > bases[pathLength]
        && items[(size - 1) * WIDTH + 1] == depth
        && items[(size - 1) * WIDTH + 2] >= event) {
      size--;
    }
  }

  /** For an agenda from which nothing has been popped. */
  void thinOut(int first, int stride) {
    int kept = 0;
    for (int i = first; i < size; i += stride) {
      System.arraycopy(items, i * WIDTH, items, kept++ * WIDTH, WIDTH);
    }
    size = kept;
  }

  Move move() {
    return MOVES[items[size * WIDTH]];
  }

  /** How many revisits lead to the graph that the alternative belongs to. */
  int depth() {
    return items[size * WIDTH + 1];
  }

  int event() {
    return items[size * WIDTH + 2];
  }

  int argument() {
    return items[size * WIDTH + 3];
  }

  private int ancestorsOf(int index) {
    int ancestors = pathLength;
    while (bases[ancestors] > index) {
      ancestors--;
    }
    return ancestors;
  }

  private int[] pathOf(int index, int ancestors) {
    int[] path = new int[ancestors + 1];
    for (int i = 0; i <= ancestors; i++) {
      path[i] = (i == ancestors ? index : bases[i + 1]) - bases[i];
    }
    return path;
  }
}
