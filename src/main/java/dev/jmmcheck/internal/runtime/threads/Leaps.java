package dev.jmmcheck.internal.runtime.threads;

import java.util.HashMap;
import java.util.Map;

/** How far the clock has leapt for one run of a loop that reads it; see {@code Time}. */
public final class Leaps {
  /** The iterations that have read the clock, and the tick just after the last of them. */
  public int rounds;

  public int tick;

  /** The last leap in nanoseconds that was to no known deadline, or 0. */
  public long last;

  /** How many leaps were to a known deadline, and how often the longest has been made again. */
  public int deadlines;

  public int renewals;

  /** What the thread knew of the others' clocks at the last leap. */
  public long timeOfOthers;

  /** By site, the comparisons of earlier tries and the unit of time of each. */
  public final Map<Integer, Comparison> comparisons = new HashMap<>();

  public final Map<Integer, Long> units = new HashMap<>();

  public Leaps(int tick) {
    this.tick = tick;
  }
}
