package dev.jmmcheck.internal.runtime.jvm;

/**
 * Decides whether threads should wait for their turn by yielding or by parking. Yielding is several
 * times faster on an idle machine. On a busy one it gives a whole time slice to a stranger, while a
 * parked thread is woken at once.
 */
final class YieldPolicy {
  private static final long COST_OF_PARKING_NANOS = 50_000;
  private static final long LONGEST_COUNTED_NANOS = 3_000_000;
  private static final long PATIENCE_NANOS = 20_000_000;
  private static final long SHORTEST_SPELL_NANOS = 20_000_000;
  private static final long LONGEST_SPELL_NANOS = 640_000_000;

  /** The load is the machine's, so all checks share what one has found. */
  private static volatile long parkingUntil = System.nanoTime();

  private static volatile long spellNanos = SHORTEST_SPELL_NANOS;

  /** How much time yielding has lost of late. */
  private long lostNanos = PATIENCE_NANOS / 2;

  static boolean callsForParking(long now) {
    return parkingUntil - now > 0;
  }

  /** Notes how long a thread that was yielding took to notice its turn. */
  void noteDelay(long nanos, long now) {
    // One long delay may be the garbage collector's.
    lostNanos =
        Math.max(0, lostNanos + Math.min(nanos, LONGEST_COUNTED_NANOS) - COST_OF_PARKING_NANOS);
    if (lostNanos > PATIENCE_NANOS) {
      lostNanos = PATIENCE_NANOS / 2;
      // The JIT compiler crowds a core too, but not for long.
      boolean again = now - parkingUntil < 2 * PATIENCE_NANOS;
      long spell = again ? Math.min(2 * spellNanos, LONGEST_SPELL_NANOS) : SHORTEST_SPELL_NANOS;
      spellNanos = spell;
      parkingUntil = now + spell;
    }
  }
}
