package dev.jmmcheck.structures.lock;

import dev.jmmcheck.memory.LongCell;
import dev.jmmcheck.memory.Spin;

/**
 * Lets threads through one at a time, in the order of their turns, after Folly's TurnSequencer.
 * Turns count from 0. Each must be awaited by one thread, once, and then completed by it.
 */
public final class TurnSequencer {
  private final LongCell current = new LongCell();

  /** Makes a sequencer at turn 0. */
  public TurnSequencer() {}

  /**
   * Waits until all earlier turns are complete. They happen before the return.
   *
   * @throws IllegalArgumentException if the turn is over, or negative
   */
  public void await(long turn) {
    Spin.until(() -> hasCome(turn));
  }

  /** Ends the turn that the caller has awaited. */
  public void complete(long turn) {
    // Pairs with the acquire in hasCome.
    current.setRelease(turn + 1);
  }

  private boolean hasCome(long turn) {
    // Pairs with the release in complete.
    long now = current.getAcquire();
    if (now > turn) {
      throw new IllegalArgumentException("turn " + turn + " is over: it is turn " + now);
    }
    return now == turn;
  }
}
