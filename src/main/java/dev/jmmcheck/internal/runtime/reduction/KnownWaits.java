package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.graph.Hints;
import java.util.BitSet;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells the search on which values a read only ends a failed try, as in {@code while (locked.get())
 * {}}.
 *
 * <p><b>Skips:</b> the runs in which the read takes such a value from a write that has been
 * overwritten, and the blocked run that would follow once such a write has revisited it.
 *
 * <p><b>Sound because:</b> the first are {@link DeadEnds}. In the second the search leaves the read
 * out until its thread gets to it again, much as {@link WaitingInPlace} does, and lets it read that
 * write or a later one. No other source is lost if each write of the location follows from the one
 * before.
 *
 * <p><b>Guard:</b> {@link RetryHints} checks that order of the writes. A wait that is judged by
 * itself, as for lock-freedom, gets no hint.
 */
final class KnownWaits {
  private final BooleanSupplier waitsAreJudged;
  private final boolean enabled;

  // By site.
  private final BitSet known = new BitSet();
  private final BitSet unordered = new BitSet();

  KnownWaits(BooleanSupplier waitsAreJudged, boolean enabled) {
    this.waitsAreJudged = waitsAreJudged;
    this.enabled = enabled;
  }

  boolean isKnown(int site) {
    return known.get(site);
  }

  /** The refinement that gives hints at a site whose try has failed, unless it has been made. */
  @Nullable Runnable refinementKnowing(int site) {
    return enabled && !known.get(site) && !waitsAreJudged.getAsBoolean()
        ? () -> known.set(site)
        : null;
  }

  int hints(int site, boolean ifExpected) {
    if (!known.get(site) || waitsAreJudged.getAsBoolean()) {
      return 0;
    }
    return (ifExpected ? Hints.RETRIES_IF_EXPECTED : Hints.RETRIES_UNLESS_EXPECTED)
        | (unordered.get(site) ? 0 : Hints.ORDERED_WRITES);
  }

  /** The refinement after which a site's reads are revisited like any other. */
  Runnable withoutOrder(int site) {
    return () -> unordered.set(site);
  }
}
