package dev.jmmcheck.internal.runtime.engine;

import org.jspecify.annotations.Nullable;

/** A {@link SearchState.Stretch} in the {@link WorkPool}, whose lock guards it. */
final class Segment {
  int item;
  Tally counted;
  @Nullable Range rest;
  boolean elsewhere;
  boolean taken;

  /** The slice of the rest that has met a stop or was cut short. No checkpoint counts it. */
  Totals uncounted = Totals.NONE;

  @Nullable Stop stop;

  /** What to throw for a stop that is an error. */
  @Nullable Throwable error;

  /** Whether its worker should report after the current run. */
  volatile boolean reportIsDue;

  Segment(SearchState.Stretch stretch) {
    item = stretch.item();
    counted = Tally.of(stretch.counted());
    rest = stretch.rest();
    elsewhere = stretch.elsewhere();
  }

  SearchState.Stretch stretch() {
    return new SearchState.Stretch(item, counted.totals(), rest, elsewhere);
  }

  /** Whether this process has more to explore in it. */
  boolean isOpen() {
    return rest != null && stop == null && !elsewhere;
  }

  Totals totals() {
    Tally both = Tally.of(counted.totals());
    both.add(uncounted);
    return both.totals();
  }

  /** Gives up the last subtree of the rest, unless it is the only one. */
  @Nullable Segment splitOff() {
    Range.Halves halves = rest == null ? null : rest.split();
    if (halves == null) {
      return null;
    }
    rest = halves.front();
    return new Segment(new SearchState.Stretch(item, Totals.NONE, halves.back(), false));
  }

  /** Takes over the figures of the finished segment just before it. */
  void absorb(Segment earlier) {
    earlier.counted.add(counted.totals());
    counted = earlier.counted;
    item = earlier.item;
  }
}
