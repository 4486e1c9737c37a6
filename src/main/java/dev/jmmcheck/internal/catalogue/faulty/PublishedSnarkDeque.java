package dev.jmmcheck.internal.catalogue.faulty;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Spin;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The Snark deque as first published. A pop can answer "empty" though the deque never was, and two
 * pops can return one element. The pushes and the double compare-and-set are those of the corrected
 * deque.
 *
 * @param <T> the type of the elements
 */
public final class PublishedSnarkDeque<T> {
  private final Node<T> dummy = new Node<>(null);
  private final Node<T> claimed = new Node<>(null);
  private final RefCell<Node<T>> leftHat = new RefCell<>(dummy);
  private final RefCell<Node<T>> rightHat = new RefCell<>(dummy);

  public PublishedSnarkDeque() {
    dummy.left.setPlain(dummy);
    dummy.right.setPlain(dummy);
  }

  public void pushLeft(T element) {
    push(false, element);
  }

  public void pushRight(T element) {
    push(true, element);
  }

  public @Nullable T popLeft() {
    return pop(false);
  }

  public @Nullable T popRight() {
    return pop(true);
  }

  private void push(boolean right, T element) {
    Node<T> node = new Node<>(element);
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
      Node<T> otherEnd = read(hat(!right));
      if (read(end.link(right)) == end) {
        return null;
      }
      if (end == otherEnd) {
        if (dcas(rightHat, end, dummy, leftHat, end, dummy)) {
          return end.value;
        }
      } else {
        Node<T> inner = read(end.link(!right));
        if (dcas(hat(right), end, inner, end.link(!right), inner, end)) {
          end.link(right).setVolatile(dummy);
          return end.value;
        }
      }
    }
  }

  private RefCell<Node<T>> hat(boolean right) {
    return right ? rightHat : leftHat;
  }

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

  private static final class Node<T> {
    final RefCell<Node<T>> left = new RefCell<>();
    final RefCell<Node<T>> right = new RefCell<>();
    final @Nullable T value;

    Node(@Nullable T value) {
      this.value = value;
    }

    RefCell<Node<T>> link(boolean toRight) {
      return toRight ? right : left;
    }
  }
}
