package dev.jmmcheck.structures.atomic;

import dev.jmmcheck.memory.LongCell;

/**
 * A lock-free counter that never goes below zero.
 *
 * <p>Enea and Koskinen's table of concurrent objects names a counter with two states and two paths
 * that write. They are read here as zero or positive, and an increment and a decrement. Every read
 * pairs with the compare-and-set that it reads.
 */
public final class Counter {
  private final LongCell count = new LongCell();

  /** Makes a counter at zero. */
  public Counter() {}

  /** Adds one, and returns the count before. */
  public long increment() {
    while (true) {
      long before = count.getVolatile();
      if (count.compareAndSet(before, before + 1)) {
        return before;
      }
    }
  }

  /** Takes one away unless the count is zero, and returns the count before. */
  public long decrement() {
    while (true) {
      long before = count.getVolatile();
      if (before == 0 || count.compareAndSet(before, before - 1)) {
        return before;
      }
    }
  }

  /** Returns the count. */
  public long get() {
    return count.getVolatile();
  }
}
