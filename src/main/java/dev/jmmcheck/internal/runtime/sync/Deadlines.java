package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.runtime.threads.Comparison;
import dev.jmmcheck.internal.runtime.threads.Leaps;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the time that a loop waits for. If the two sides of a comparison have drawn together from
 * one try to the next just as the clock has moved, in some unit, then the time at which they meet
 * is a deadline. A wrong guess only makes a leap shorter or longer, and a real pause can be either.
 */
final class Deadlines {
  static final long NONE = Long.MAX_VALUE;

  private static final long[] UNITS = {1, 1_000, 1_000_000};

  /** The two sides may come from different reads of the clock. */
  private static final long SLACK = 10_000;

  private Deadlines() {}

  /** The earliest deadline that the try which began at this tick has found still to come. */
  static long next(Leaps leaps, Map<Integer, Comparison> comparisons, int tick) {
    Map<Integer, Comparison> ofTry = new HashMap<>(comparisons);
    ofTry.values().removeIf(comparison -> comparison.tick() < tick);
    long earliest = NONE;
    for (Map.Entry<Integer, Comparison> entry : ofTry.entrySet()) {
      Comparison now = entry.getValue();
      Comparison before = leaps.comparisons.get(entry.getKey());
      long unit =
          leaps.units.compute(
              entry.getKey(),
              (site, known) -> known == null || known == 0 ? unitOf(before, now) : known);
      long steps = -Long.signum(unit) * now.difference();
      if (unit != 0 && steps >= 0 && steps <= Time.LONGEST_TIME_OUT / Math.abs(unit)) {
        earliest = Math.min(earliest, now.nanos() + (steps + 1) * Math.abs(unit));
      }
    }
    leaps.comparisons.putAll(ofTry);
    return earliest;
  }

  /** The nanoseconds in which the difference grows by one; negative if it falls, 0 if unknown. */
  private static long unitOf(@Nullable Comparison before, Comparison now) {
    if (before == null) {
      return 0;
    }
    long change = now.difference() - before.difference();
    long elapsed = now.nanos() - before.nanos();
    for (long unit : UNITS) {
      if (elapsed > 2 * SLACK && Math.abs(Math.abs(change) - elapsed / unit) <= SLACK / unit + 1) {
        return Long.signum(change) * unit;
      }
    }
    return 0;
  }
}
