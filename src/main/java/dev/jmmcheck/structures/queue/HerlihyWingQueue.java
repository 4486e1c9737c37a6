package dev.jmmcheck.structures.queue;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.LongCell;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Spin;
import java.util.ArrayList;
import java.util.List;

/**
 * The array queue of Herlihy and Wing, for any number of threads. Which of two overlapping puts
 * came first is decided only by later takes, so it has no fixed linearization points.
 *
 * <p>A slot is never reused, and a take scans from the first. The algorithm assumes sequential
 * consistency, so every access is volatile.
 *
 * @param <T> the type of the elements
 */
public final class HerlihyWingQueue<T> {
  private final List<RefCell<T>> items = new ArrayList<>();
  private final LongCell back = new LongCell();

  /**
   * Makes an empty queue that accepts this many elements in its whole life.
   *
   * @throws IllegalArgumentException if the capacity is less than 1
   */
  public HerlihyWingQueue(int capacity) {
    if (capacity < 1) {
      throw new IllegalArgumentException("capacity must be at least 1, but is " + capacity);
    }
    for (int i = 0; i < capacity; i++) {
      items.add(new RefCell<>());
    }
  }

  /**
   * Adds the element.
   *
   * @throws IllegalStateException if every slot has been used
   */
  public void put(T element) {
    requireNonNull(element, "element");
    // Pairs with the read of back in scan, which then covers this slot.
    long slot = back.getAndAdd(1);
    if (slot >= items.size()) {
      throw new IllegalStateException("all " + items.size() + " slots have been used");
    }
    // Pairs with the read of the slot in scan: publishes the element.
    items.get((int) slot).setVolatile(element);
  }

  /** Removes the oldest element, waiting for one. */
  public T take() {
    RefCell<T> taken = new RefCell<>();
    Spin.until(() -> scan(taken));
    return requireNonNull(taken.getPlain());
  }

  private boolean scan(RefCell<T> taken) {
    long range = Math.min(back.getVolatile(), items.size());
    for (int i = 0; i < range; i++) {
      // The paper swaps null in. This does the same, but does not write to an empty slot.
      T element = items.get(i).getVolatile();
      if (element != null && items.get(i).compareAndSet(element, null)) {
        taken.setPlain(element);
        return true;
      }
    }
    return false;
  }
}
