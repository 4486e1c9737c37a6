package dev.jmmcheck.structures.set;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.RefCell;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free set kept as a sorted list, for any number of threads.
 *
 * <p>Enea and Koskinen's table of concurrent objects names "listset". It is read here as the list
 * of Harris and Michael: a removal first marks the node's link, and any thread may then unlink it.
 * The algorithm assumes sequential consistency, so every link is volatile: each read pairs with the
 * compare-and-set that it reads.
 *
 * @param <T> the type of the elements
 */
public final class ListSet<T extends Comparable<? super T>> {
  private final RefCell<Link<T>> head = new RefCell<>(new Link<>(null, false));

  /** Makes an empty set. */
  public ListSet() {}

  /** Adds the element, and tells whether it was absent. */
  public boolean add(T element) {
    while (true) {
      Place<T> place = find(element);
      Node<T> next = place.link.node;
      if (next != null && next.element.compareTo(element) == 0) {
        return false;
      }
      Node<T> node = new Node<>(element, new RefCell<>(new Link<>(next, false)));
      // Publishes the node. It fails if the predecessor has been marked meanwhile.
      if (place.cell.compareAndSet(place.link, new Link<>(node, false))) {
        return true;
      }
    }
  }

  /** Removes the element, and tells whether it was present. */
  public boolean remove(T element) {
    while (true) {
      Place<T> place = find(element);
      Node<T> node = place.link.node;
      if (node == null || node.element.compareTo(element) != 0) {
        return false;
      }
      Link<T> after = read(node.next);
      if (!after.removed && tryMark(node, after)) {
        place.cell.compareAndSet(place.link, new Link<>(after.node, false));
        return true;
      }
    }
  }

  /** Tells whether the element is present. It writes nothing. */
  public boolean contains(T element) {
    requireNonNull(element, "element");
    Node<T> node = read(head).node;
    while (node != null && node.element.compareTo(element) < 0) {
      node = read(node.next).node;
    }
    return node != null && node.element.compareTo(element) == 0 && !read(node.next).removed;
  }

  private boolean tryMark(Node<T> node, Link<T> after) {
    return node.next.compareAndSet(after, new Link<>(after.node, true));
  }

  /** Returns the link to the first node that is not less than the element. */
  private Place<T> find(T element) {
    requireNonNull(element, "element");
    Place<T> place = null;
    while (place == null) {
      place = tryFind(element);
    }
    return place;
  }

  private @Nullable Place<T> tryFind(T element) {
    Place<T> place = new Place<>(head, read(head));
    while (place != null) {
      Node<T> node = place.link.node;
      if (node == null) {
        break;
      }
      Link<T> after = read(node.next);
      if (after.removed) {
        place = helpUnlink(place, after);
      } else if (node.element.compareTo(element) < 0) {
        place = new Place<>(node.next, after);
      } else {
        break;
      }
    }
    return place;
  }

  /** Returns null if the place has changed, and the search must start again. */
  private @Nullable Place<T> helpUnlink(Place<T> place, Link<T> after) {
    Link<T> bypass = new Link<>(after.node, false);
    return place.cell.compareAndSet(place.link, bypass) ? new Place<>(place.cell, bypass) : null;
  }

  private Link<T> read(RefCell<Link<T>> cell) {
    return requireNonNull(cell.getVolatile());
  }

  private record Node<T>(T element, RefCell<Link<T>> next) {}

  /** A pointer, with the mark of the node that holds it. */
  private record Link<T>(@Nullable Node<T> node, boolean removed) {}

  private record Place<T>(RefCell<Link<T>> cell, Link<T> link) {}
}
