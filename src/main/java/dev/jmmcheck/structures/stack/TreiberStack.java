package dev.jmmcheck.structures.stack;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.RefCell;
import org.jspecify.annotations.Nullable;

/**
 * Treiber's lock-free stack, for any number of threads. Pushing an element happens before its pop.
 *
 * @param <T> the type of the elements
 */
public final class TreiberStack<T> {
  private final RefCell<Node<T>> top = new RefCell<>();

  /** Makes an empty stack. */
  public TreiberStack() {}

  /** Adds the element. */
  public void push(T element) {
    requireNonNull(element, "element");
    boolean pushed;
    do {
      pushed = tryPush(element);
    } while (!pushed);
  }

  /** Removes the newest element, or returns null if there is none. */
  public @Nullable T pop() {
    while (true) {
      Node<T> first = first();
      if (first == null) {
        return null;
      }
      if (tryRemove(first)) {
        return first.element;
      }
    }
  }

  /** Fails only if another thread changes the stack meanwhile. */
  boolean tryPush(T element) {
    Node<T> first = first();
    // Pairs with the acquire in first: publishes the node.
    return top.compareAndExchangeRelease(first, new Node<>(element, first)) == first;
  }

  @Nullable Node<T> first() {
    // Pairs with the updates in tryPush and tryRemove.
    return top.getAcquire();
  }

  boolean tryRemove(Node<T> first) {
    // Pairs with the acquire in first. A node is never pushed twice, so its link is still right.
    return top.compareAndSet(first, first.next);
  }

  static final class Node<T> {
    final T element;
    final @Nullable Node<T> next;

    Node(T element, @Nullable Node<T> next) {
      this.element = element;
      this.next = next;
    }
  }
}
