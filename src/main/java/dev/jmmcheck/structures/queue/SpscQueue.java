package dev.jmmcheck.structures.queue;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue for one producer and one consumer, after Folly's ProducerConsumerQueue.
 *
 * <p>One thread at a time may call {@link #offer} and {@link #put}, and one thread at a time {@link
 * #poll} and {@link #take}. Adding an element happens before its removal. {@code offer} and {@code
 * poll} are wait-free, and each may fail because it has not yet seen the other side's last step.
 *
 * @param <T> the type of the elements
 */
public final class SpscQueue<T> {
  private final @Nullable Object[] records;
  private final IntCell readIndex = new IntCell();
  private final IntCell writeIndex = new IntCell();

  /**
   * Makes an empty queue that holds up to {@code size - 1} elements: one slot stays free, to tell
   * full from empty.
   *
   * @throws IllegalArgumentException if the size is less than 2
   */
  public SpscQueue(int size) {
    if (size < 2) {
      throw new IllegalArgumentException("size must be at least 2, but is " + size);
    }
    records = new Object[size];
  }

  /** Adds the element unless the queue looks full, and tells whether it did. */
  public boolean offer(T element) {
    requireNonNull(element, "element");
    int slot = writeIndex.getOpaque(); // Only the producer writes it.
    if (!canWrite(slot)) {
      return false;
    }
    write(slot, element);
    return true;
  }

  /** Adds the element, waiting for room. */
  public void put(T element) {
    requireNonNull(element, "element");
    int slot = writeIndex.getOpaque(); // Only the producer writes it.
    Spin.until(() -> canWrite(slot));
    write(slot, element);
  }

  /** Removes the oldest element, or returns null if the queue looks empty. */
  public @Nullable T poll() {
    int slot = readIndex.getOpaque(); // Only the consumer writes it.
    return canRead(slot) ? read(slot) : null;
  }

  /** Removes the oldest element, waiting for one. */
  public T take() {
    int slot = readIndex.getOpaque(); // Only the consumer writes it.
    Spin.until(() -> canRead(slot));
    return read(slot);
  }

  private boolean canWrite(int slot) {
    // Pairs with the release in read: the consumer is done with a slot before it is reused.
    return after(slot) != readIndex.getAcquire();
  }

  private void write(int slot, T element) {
    records[slot] = element;
    // Pairs with the acquire in canRead: publishes the record.
    writeIndex.setRelease(after(slot));
  }

  private boolean canRead(int slot) {
    // Pairs with the release in write.
    return slot != writeIndex.getAcquire();
  }

  @SuppressWarnings("unchecked") // Only write stores a record.
  private T read(int slot) {
    T element = (T) requireNonNull(records[slot]);
    records[slot] = null;
    // Pairs with the acquire in canWrite: gives the slot back.
    readIndex.setRelease(after(slot));
    return element;
  }

  private int after(int slot) {
    return (slot + 1) % records.length;
  }
}
