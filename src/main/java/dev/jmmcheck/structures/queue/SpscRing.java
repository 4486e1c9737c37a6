package dev.jmmcheck.structures.queue;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import org.jspecify.annotations.Nullable;

/**
 * A blocking ring buffer with one {@link Producer} and one {@link Consumer} handle, after the queue
 * of the Verus tutorial. Each handle keeps its own copy of the index that only it moves.
 *
 * <p>One thread at a time may use each handle. Enqueuing an element happens before dequeuing it.
 *
 * @param <T> the type of the elements
 */
public final class SpscRing<T> {
  private final Producer<T> producer;
  private final Consumer<T> consumer;

  /**
   * Makes an empty ring that holds up to {@code length - 1} elements.
   *
   * @throws IllegalArgumentException if the length is less than 2
   */
  public SpscRing(int length) {
    if (length < 2) {
      throw new IllegalArgumentException("length must be at least 2, but is " + length);
    }
    Ring ring = new Ring(length);
    producer = new Producer<>(ring);
    consumer = new Consumer<>(ring);
  }

  /** Returns the one handle that adds elements. */
  public Producer<T> producer() {
    return producer;
  }

  /** Returns the one handle that removes elements. */
  public Consumer<T> consumer() {
    return consumer;
  }

  /**
   * The adding end of a ring.
   *
   * @param <T> the type of the elements
   */
  public static final class Producer<T> {
    private final Ring ring;
    private int tail;

    private Producer(Ring ring) {
      this.ring = ring;
    }

    /** Adds the element, waiting for room. */
    public void enqueue(T element) {
      requireNonNull(element, "element");
      int slot = tail;
      int nextTail = ring.after(slot);
      // Pairs with the store of head in dequeue: the slot has been emptied.
      Spin.until(() -> ring.head.getVolatile() != nextTail);
      if (ring.buffer[slot] != null) {
        throw new IllegalStateException("slot " + slot + " is written while full");
      }
      ring.buffer[slot] = element;
      // Pairs with the load of tail in dequeue: publishes the element.
      ring.tail.setVolatile(nextTail);
      tail = nextTail;
    }
  }

  /**
   * The removing end of a ring.
   *
   * @param <T> the type of the elements
   */
  public static final class Consumer<T> {
    private final Ring ring;
    private int head;

    private Consumer(Ring ring) {
      this.ring = ring;
    }

    /** Removes the oldest element, waiting for one. */
    @SuppressWarnings("unchecked") // Only enqueue stores an element.
    public T dequeue() {
      int slot = head;
      int nextHead = ring.after(slot);
      // Pairs with the store of tail in enqueue.
      Spin.until(() -> ring.tail.getVolatile() != slot);
      T element = (T) ring.buffer[slot];
      if (element == null) {
        throw new IllegalStateException("slot " + slot + " is read while empty");
      }
      ring.buffer[slot] = null;
      // Pairs with the load of head in enqueue: gives the slot back.
      ring.head.setVolatile(nextHead);
      head = nextHead;
      return element;
    }
  }

  /** The slots from head up to tail are full, and the others empty. */
  private static final class Ring {
    final @Nullable Object[] buffer;
    final IntCell head = new IntCell();
    final IntCell tail = new IntCell();

    Ring(int length) {
      buffer = new Object[length];
    }

    int after(int slot) {
      return slot + 1 == buffer.length ? 0 : slot + 1;
    }
  }
}
