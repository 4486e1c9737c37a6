package dev.jmmcheck.internal.runtime.threads;

/** How far the clock has leapt for one run of a loop that reads it; see {@code Time}. */
public final class Leaps {
  /** The iterations that have read the clock, and the tick just after the last of them. */
  public int rounds;

  public int tick;

  /** The last leap in nanoseconds, or 0. */
  public long last;

  public Leaps(int tick) {
    this.tick = tick;
  }
}
