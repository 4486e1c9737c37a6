package dev.jmmcheck.structures.deque;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Spin;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The Snark deque of Detlefs and others, with the pops as corrected by Doherty and others, for any
 * number of threads.
 *
 * <p>It needs a double compare-and-set, which the JVM lacks. Here one claims a hat with a marker,
 * and others wait while they see it, so this version is not lock-free. The algorithm assumes
 * sequential consistency, so every access is volatile: each read pairs with the write that it
 * reads.
 *
 * @param <T> the type of the elements
 */
public final class SnarkDeque<T> {
  private final Node<T> dummy = new Node<>(null);
  private final Node<T> claimed = new Node<>(null);
  private final RefCell<Node<T>> leftHat = new RefCell<>(dummy);
  private final RefCell<Node<T>> rightHat = new RefCell<>(dummy);

  /** Makes an empty deque. */
  public SnarkDeque() {
    dummy.left.setPlain(dummy);
    dummy.right.setPlain(dummy);
  }

  /** Adds the element at the left end. */
  public void pushLeft(T element) {
    push(false, element);
  }

  /** Adds the element at the right end. */
  public void pushRight(T element) {
    push(true, element);
  }

  /** Removes the leftmost element, or returns null if there is none. */
  public @Nullable T popLeft() {
    return pop(false);
  }

  /** Removes the rightmost element, or returns null if there is none. */
  public @Nullable T popRight() {
    return pop(true);
  }

  private void push(boolean right, T element) {
    Node<T> node = new Node<>(requireNonNull(element, "element"));
    node.link(right).setPlain(dummy);
    boolean pushed;
    do {
      Node<T> end = read(hat(right));
      Node<T> beyond = read(end.link(right));
      if (beyond == end) {
        node.link(!right).setPlain(dummy);
        Node<T> otherEnd = read(hat(!right));
        pushed =
            dcas(rightHat, right ? end : otherEnd, node, leftHat, right ? otherEnd : end, node);
      } else {
        node.link(!right).setPlain(end);
        pushed = dcas(hat(right), end, node, end.link(right), beyond, node);
      }
    } while (!pushed);
  }

  private @Nullable T pop(boolean right) {
    while (true) {
      Node<T> end = read(hat(right));
      Node<T> inner = read(end.link(!right));
      if (read(end.link(right)) == end) {
        if (stillAt(hat(right), end)) {
          return null;
        }
      } else if (dcas(hat(right), end, inner, end.link(!right), inner, end)) {
        return claimValue(end, right);
      }
    }
  }

  /** The first correction: a dead node means "empty" only while the hat is on it. */
  private boolean stillAt(RefCell<Node<T>> hat, Node<T> end) {
    return read(hat) == end;
  }

  /** The second correction: both ends may remove the last node, and only one gets its value. */
  private @Nullable T claimValue(Node<T> removed, boolean right) {
    T element = removed.value.getVolatile();
    if (element == null || !removed.value.compareAndSet(element, null)) {
      return null;
    }
    removed.link(right).setVolatile(dummy);
    return element;
  }

  private RefCell<Node<T>> hat(boolean right) {
    return right ? rightHat : leftHat;
  }

  /**
   * Takes effect when the second cell is updated, while the first is claimed. The right hat comes
   * before the left, and both before any link, so no two threads wait for each other.
   */
  private boolean dcas(
      RefCell<Node<T>> first,
      Node<T> oldFirst,
      Node<T> newFirst,
      RefCell<Node<T>> second,
      Node<T> oldSecond,
      Node<T> newSecond) {
    if (unclaimed(() -> first.compareAndExchange(oldFirst, claimed)) != oldFirst) {
      return false;
    }
    boolean done = unclaimed(() -> second.compareAndExchange(oldSecond, newSecond)) == oldSecond;
    first.setVolatile(done ? newFirst : oldFirst);
    return done;
  }

  private Node<T> read(RefCell<Node<T>> cell) {
    return unclaimed(() -> cell.getVolatile());
  }

  /** Repeats the access until it finds something other than the marker, and returns that. */
  private Node<T> unclaimed(Supplier<@Nullable Node<T>> access) {
    Found<T> result = new Found<>();
    Spin.until(
        () -> {
          Node<T> found = access.get();
          if (found == claimed) {
            return false;
          }
          result.node = found;
          return true;
        });
    return requireNonNull(result.node);
  }

  private static final class Found<T> {
    @Nullable Node<T> node;
  }

  /** A node whose link points to itself is dead, as seen from that side. */
  private static final class Node<T> {
    final RefCell<Node<T>> left = new RefCell<>();
    final RefCell<Node<T>> right = new RefCell<>();
    final RefCell<T> value;

    Node(@Nullable T element) {
      value = new RefCell<>(element);
    }

    RefCell<Node<T>> link(boolean toRight) {
      return toRight ? right : left;
    }
  }
}
