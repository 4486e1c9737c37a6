package dev.jmmcheck.structures.queue;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.LongCell;
import java.util.ArrayList;
import java.util.List;

/**
 * A bounded blocking queue for any number of threads, after Folly's MPMCQueue. A ticket sends each
 * operation to a slot and a turn. It is not lock-free: a thread that stalls with a ticket holds up
 * the later users of its slot.
 *
 * @param <T> the type of the elements
 */
public final class MpmcQueue<T> {
  private final List<SingleElementQueue<T>> slots = new ArrayList<>();
  private final LongCell pushTicket = new LongCell();
  private final LongCell popTicket = new LongCell();

  /**
   * Makes an empty queue.
   *
   * @throws IllegalArgumentException if the capacity is less than 1
   */
  public MpmcQueue(int capacity) {
    if (capacity < 1) {
      throw new IllegalArgumentException("capacity must be at least 1, but is " + capacity);
    }
    for (int i = 0; i < capacity; i++) {
      slots.add(new SingleElementQueue<>());
    }
  }

  /** Adds the element, waiting for room. */
  public void put(T element) {
    requireNonNull(element, "element");
    // Pairs with itself, to order the producers. The slot's sequencer publishes the element.
    long ticket = pushTicket.getAndAdd(1);
    slotOf(ticket).enqueue(ticket / slots.size(), element);
  }

  /** Removes the oldest element, waiting for one. */
  public T take() {
    // Pairs with itself, to order the consumers.
    long ticket = popTicket.getAndAdd(1);
    return slotOf(ticket).dequeue(ticket / slots.size());
  }

  private SingleElementQueue<T> slotOf(long ticket) {
    return slots.get((int) (ticket % slots.size()));
  }
}
