package dev.jmmcheck.internal.graph;

/**
 * Flags in the {@link Shape} of a read that tell the search what the thread would do next. They are
 * no part of what the event does, and only the run that adds the event works them out.
 */
public final class Hints {
  /** No write of the location brings back a value that another has replaced. */
  public static final int NO_VALUE_RETURNS = 1 << 22;

  /**
   * A read that expects what an earlier load of its try has found. Once a newer write has made it
   * fail, no revisit can mend the try or show anything else in it.
   */
  public static final int VALIDATES = 1 << 23;

  /** Unless it finds the expected value, the thread ends a failed try and does nothing more. */
  public static final int RETRIES_UNLESS_EXPECTED = 1 << 24;

  /** The same if it does find that value. */
  public static final int RETRIES_IF_EXPECTED = 1 << 25;

  /** Each write of the location is an update, or happens after the write before it. */
  public static final int ORDERED_WRITES = 1 << 26;

  /** A load that the thread's next event may confirm. */
  public static final int MAY_BE_CONFIRMED = 1 << 27;

  /** Such a load is taken to be confirmed whenever it finds zero or null. */
  public static final int CONFIRMED_IF_ZERO = 1 << 28;

  /** The same for every other value. */
  public static final int CONFIRMED_UNLESS_ZERO = 1 << 29;

  /**
   * A compare-and-set that expects what the event just before it has loaded from the same location,
   * and whose failure would end a failed try.
   */
  public static final int CONFIRMS = 1 << 30;

  private static final int ALL = 0x1FF << 22;

  private Hints() {}

  /** A shape without them. */
  public static int removeFrom(int shape) {
    return shape & ~ALL;
  }

  /** Whether a read is known to end a failed try if it finds this value. */
  public static boolean retriesOn(int shape, long expected, long found) {
    return (shape & (found == expected ? RETRIES_IF_EXPECTED : RETRIES_UNLESS_EXPECTED)) != 0;
  }

  /** The flag which says that a load of this value is confirmed. */
  public static int confirmedOn(long found) {
    return found == 0 ? CONFIRMED_IF_ZERO : CONFIRMED_UNLESS_ZERO;
  }
}
