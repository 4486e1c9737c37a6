package dev.jmmcheck.structures.atomic;

import dev.jmmcheck.memory.LongCell;

/**
 * A lock-free number that two operations step in turn, one from even and one from odd.
 *
 * <p>Enea and Koskinen's table of concurrent objects names "evenodd", with two states and two paths
 * that write. They are read here as the parity, and a step out of each. Every read pairs with the
 * compare-and-set that it reads.
 */
public final class EvenOdd {
  private final LongCell number = new LongCell();

  /** Makes a number that is zero. */
  public EvenOdd() {}

  /** Adds one if the number is even, and tells whether it did. */
  public boolean makeOdd() {
    return stepFrom(0);
  }

  /** Adds one if the number is odd, and tells whether it did. */
  public boolean makeEven() {
    return stepFrom(1);
  }

  /** Returns the number. */
  public long get() {
    return number.getVolatile();
  }

  private boolean stepFrom(int parity) {
    while (true) {
      long before = number.getVolatile();
      if ((before & 1) != parity) {
        return false;
      }
      if (number.compareAndSet(before, before + 1)) {
        return true;
      }
    }
  }
}
