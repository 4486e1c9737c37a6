package dev.jmmcheck.internal.runtime.threads;

import java.util.Arrays;

/**
 * The loops that a thread is in, innermost last, each with its iterations so far. No hook tells of
 * a loop's exit, so one that has ended stays until a loop around it goes round.
 */
public final class RunningLoops {
  private static final int SITE = 0;
  private static final int FIRST_TICK = 1;
  private static final int LAST_TICK = 2;
  private static final int ITERATIONS = 3;
  private static final int WIDTH = 4;

  /** Loops that have ended pile up in a recursion, so the depth is limited. */
  private static final int MAX_DEPTH = 256;

  private int[] rows = new int[4 * WIDTH];
  private int top;

  void clear() {
    top = 0;
  }

  /**
   * Notes an arrival at a loop's head, and returns how many iterations it has finished.
   *
   * @param lastTick the tick of the last arrival at this head in this call, or 0
   */
  public int arrive(int site, int lastTick, int tick) {
    int row = lastTick == 0 ? -WIDTH : top - WIDTH;
    while (row >= 0 && rows[row + LAST_TICK] > lastTick) {
      row -= WIDTH;
    }
    if (row < 0 || rows[row + LAST_TICK] != lastTick) {
      row = Math.min(top, MAX_DEPTH * WIDTH);
      if (row == rows.length) {
        rows = Arrays.copyOf(rows, 2 * row);
      }
      rows[row + SITE] = site;
      rows[row + FIRST_TICK] = tick;
      rows[row + ITERATIONS] = -1;
    }
    top = row + WIDTH;
    rows[row + LAST_TICK] = tick;
    return ++rows[row + ITERATIONS];
  }

  /** Does not count the innermost loop's last iteration. */
  public void takeBackIteration() {
    rows[top - WIDTH + ITERATIONS]--;
  }

  /** The site of the loop that has run the longest among those that still go round, or -1. */
  public int longest(int tick) {
    int site = -1;
    int longest = 0;
    for (int row = 0; row < top; row += WIDTH) {
      int span = rows[row + LAST_TICK] - rows[row + FIRST_TICK];
      int iterations = rows[row + ITERATIONS];
      if (iterations > 1
          && tick - rows[row + LAST_TICK] <= 4L * span / iterations
          && span > longest) {
        longest = span;
        site = rows[row + SITE];
      }
    }
    return site;
  }
}
