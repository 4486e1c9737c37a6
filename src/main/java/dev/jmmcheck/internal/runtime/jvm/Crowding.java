package dev.jmmcheck.internal.runtime.jvm;

/**
 * Decides whether threads should wait for their turn by yielding or by parking. Yielding is several
 * times faster on an idle machine. On a busy one it gives a whole time slice to a stranger, while a
 * parked thread is woken at once.
 */
final class Crowding {
  private static final long COST_OF_PARKING_NANOS = 15_000;
  private static final long LONGEST_COUNTED_NANOS = 3_000_000;
  private static final long PATIENCE_NANOS = 10_000_000;
  private static final long PARKING_SPELL_NANOS = 300_000_000;

  /** The load is the machine's, so all checks share what one has found. */
  private static volatile long parkingUntil = System.nanoTime();

  /** How much time yielding has lost of late. */
  private long lostNanos;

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
      parkingUntil = now + PARKING_SPELL_NANOS;
    }
  }
}
