package dev.jmmcheck.structures.queue;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.RefCell;
import org.jspecify.annotations.Nullable;

/**
 * The unbounded lock-free queue of Michael and Scott, for any number of threads.
 *
 * <p>The algorithm assumes sequential consistency, so head, tail and the links are volatile: each
 * read pairs with the compare-and-set that it reads.
 *
 * @param <T> the type of the elements
 */
public final class MichaelScottQueue<T> {
  private final RefCell<Node<T>> head;
  private final RefCell<Node<T>> tail;

  /** Makes an empty queue. */
  public MichaelScottQueue() {
    Node<T> dummy = new Node<>(null);
    head = new RefCell<>(dummy);
    tail = new RefCell<>(dummy);
  }

  /** Adds the element. */
  public void put(T element) {
    Node<T> node = new Node<>(requireNonNull(element, "element"));
    while (true) {
      Node<T> last = requireNonNull(tail.getVolatile());
      Node<T> next = last.next.getVolatile();
      if (last != tail.getVolatile()) {
        continue;
      }
      if (next != null) {
        helpProducerBeforePut(last, next);
      } else if (last.next.compareAndSet(null, node)) { // Publishes the node to readers of next.
        tail.compareAndSet(last, node);
        return;
      }
    }
  }

  /** Removes the oldest element, or returns null if there is none. */
  public @Nullable T poll() {
    while (true) {
      Node<T> dummy = requireNonNull(head.getVolatile());
      Node<T> last = tail.getVolatile();
      Node<T> first = dummy.next.getVolatile();
      if (dummy != head.getVolatile()) {
        continue;
      }
      if (first == null) {
        return null;
      }
      if (dummy == last) {
        helpProducerBeforePoll(dummy, first);
      } else if (head.compareAndSet(dummy, first)) {
        // Nodes are never reused, so the winner can read late, and let go of the element.
        T element = first.element;
        first.element = null;
        return element;
      }
    }
  }

  /**
   * A producer has linked its node but not yet moved the tail, and nothing can be linked behind.
   */
  private void helpProducerBeforePut(Node<T> last, Node<T> linked) {
    tail.compareAndSet(last, linked);
  }

  /** The head must not pass the tail. */
  private void helpProducerBeforePoll(Node<T> last, Node<T> linked) {
    tail.compareAndSet(last, linked);
  }

  private static final class Node<T> {
    final RefCell<Node<T>> next = new RefCell<>();
    @Nullable T element;

    Node(@Nullable T element) {
      this.element = element;
    }
  }
}
