package dev.jmmcheck.structures.queue;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Spin;
import org.jspecify.annotations.Nullable;

/**
 * An unbounded linked queue for any number of producers and one consumer. An element is linked by
 * one compare-and-set, so a stalled producer holds nobody up.
 *
 * <p>One thread at a time may call {@link #poll}, {@link #take} and {@link #isEmpty}. Adding an
 * element happens before its removal.
 *
 * @param <T> the type of the elements
 */
public final class MpscQueue<T> {
  /** The node before the oldest element. */
  private Node<T> head = new Node<>(null);

  /** Where producers start to look for the last node. It may lag. */
  private final RefCell<Node<T>> tail = new RefCell<>(head);

  /** Makes an empty queue. */
  public MpscQueue() {}

  /** Adds the element. */
  public void put(T element) {
    Node<T> node = new Node<>(requireNonNull(element, "element"));
    // Pairs with the release of tail below: the node found is initialised.
    Node<T> start = requireNonNull(tail.getAcquire());
    Node<T> last = start;
    while (last != null) {
      // Success publishes the node to successor and to other producers; failure acquires theirs.
      last = last.next.compareAndExchange(null, node);
    }
    // Pairs with the acquire of tail above. If it fails, another producer has moved the tail on.
    tail.compareAndExchangeRelease(start, node);
  }

  /** Removes the oldest element, or returns null if the queue looks empty. */
  public @Nullable T poll() {
    Node<T> first = successor(head);
    return first == null ? null : remove(first);
  }

  /** Removes the oldest element, waiting for one. */
  public T take() {
    Spin.until(() -> !isEmpty());
    return requireNonNull(poll());
  }

  /** Tells whether the queue looks empty. */
  public boolean isEmpty() {
    return successor(head) == null;
  }

  private @Nullable Node<T> successor(Node<T> node) {
    // Pairs with the link in put.
    return node.next.getAcquire();
  }

  private T remove(Node<T> first) {
    T element = requireNonNull(first.element);
    first.element = null;
    head = first;
    return element;
  }

  private static final class Node<T> {
    final RefCell<Node<T>> next = new RefCell<>();
    @Nullable T element;

    Node(@Nullable T element) {
      this.element = element;
    }
  }
}
