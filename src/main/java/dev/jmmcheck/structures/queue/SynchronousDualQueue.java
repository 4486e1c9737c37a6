package dev.jmmcheck.structures.queue;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Spin;
import org.jspecify.annotations.Nullable;

/**
 * The fair synchronous queue of Scherer, Lea and Scott. A put and a take wait for each other, and
 * take effect as a pair. The list holds either waiting puts or waiting takes, oldest first.
 *
 * <p>The algorithm assumes sequential consistency, so every access is volatile: each read pairs
 * with the compare-and-set that it reads.
 *
 * @param <T> the type of the elements
 */
public final class SynchronousDualQueue<T> {
  private final RefCell<Node<T>> head;
  private final RefCell<Node<T>> tail;

  /** Makes a queue in which nobody waits. */
  public SynchronousDualQueue() {
    Node<T> dummy = new Node<>(null);
    head = new RefCell<>(dummy);
    tail = new RefCell<>(dummy);
  }

  /** Waits for a take, and gives it the element. */
  public void put(T element) {
    transfer(requireNonNull(element, "element"));
  }

  /** Waits for a put, and returns its element. */
  public T take() {
    return requireNonNull(transfer(null));
  }

  /** Trades an element for null, or null for an element. */
  private @Nullable T transfer(@Nullable T offered) {
    Node<T> node = new Node<>(offered);
    while (true) {
      Node<T> last = requireNonNull(tail.getVolatile());
      Node<T> dummy = requireNonNull(head.getVolatile());
      if (dummy == last || last.isRequest == node.isRequest) {
        if (tryAppend(last, node)) {
          return awaitPartner(node, offered);
        }
        continue;
      }
      Node<T> first = dummy.next.getVolatile();
      if (last != tail.getVolatile() || dummy != head.getVolatile() || first == null) {
        continue;
      }
      T found = first.item.getVolatile();
      boolean waiting = first.isRequest == (found == null);
      // Pairs with the reads of item in awaitPartner: hands the element over, or takes it.
      if (waiting && first.item.compareAndSet(found, offered)) {
        head.compareAndSet(dummy, first);
        return found;
      }
      helpRemoveServed(dummy, first);
    }
  }

  private boolean tryAppend(Node<T> last, Node<T> node) {
    Node<T> next = last.next.getVolatile();
    if (last != tail.getVolatile()) {
      return false;
    }
    if (next != null) {
      helpMoveTail(last, next);
      return false;
    }
    // Publishes the node to readers of next.
    if (!last.next.compareAndSet(null, node)) {
      return false;
    }
    tail.compareAndSet(last, node);
    return true;
  }

  private @Nullable T awaitPartner(Node<T> node, @Nullable T offered) {
    Spin.until(() -> node.item.getVolatile() != offered);
    Node<T> dummy = requireNonNull(head.getVolatile());
    if (dummy.next.getVolatile() == node) {
      head.compareAndSet(dummy, node);
    }
    return node.item.getVolatile();
  }

  private void helpMoveTail(Node<T> last, Node<T> linked) {
    tail.compareAndSet(last, linked);
  }

  private void helpRemoveServed(Node<T> dummy, Node<T> served) {
    head.compareAndSet(dummy, served);
  }

  private static final class Node<T> {
    final RefCell<Node<T>> next = new RefCell<>();
    final RefCell<T> item;
    final boolean isRequest;

    Node(@Nullable T offered) {
      item = new RefCell<>(offered);
      isRequest = offered == null;
    }
  }
}
