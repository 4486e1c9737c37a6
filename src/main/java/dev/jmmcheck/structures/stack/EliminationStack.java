package dev.jmmcheck.structures.stack;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.RefCell;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The lock-free stack of Hendler, Shavit and Yerushalmi. A push and a pop that have both lost a
 * race on the central stack may meet in a collision array, and cancel out there.
 *
 * <p>The paper gives each thread a location. Here each visit to the array has its own, so threads
 * need no numbers; and the place visited depends on how often the operation has failed.
 *
 * @param <T> the type of the elements
 */
public final class EliminationStack<T> {
  private final TreiberStack<T> central = new TreiberStack<>();
  private final List<RefCell<Visit<T>>> collision = new ArrayList<>();
  private final int patience;

  /**
   * Makes an empty stack.
   *
   * @param width the places in the collision array
   * @param patience how often a visitor looks whether a partner has come, before it leaves
   * @throws IllegalArgumentException if the width is less than 1, or the patience negative
   */
  public EliminationStack(int width, int patience) {
    if (width < 1 || patience < 0) {
      throw new IllegalArgumentException(
          "needs width >= 1 and patience >= 0, not " + width + " and " + patience);
    }
    this.patience = patience;
    for (int i = 0; i < width; i++) {
      collision.add(new RefCell<>());
    }
  }

  /** Adds the element. */
  public void push(T element) {
    requireNonNull(element, "element");
    for (int place = 0; !central.tryPush(element); place = (place + 1) % collision.size()) {
      if (findPartner(new Visit<>(element), place) != null) {
        return;
      }
    }
  }

  /** Removes the newest element, or returns null if there is none. */
  public @Nullable T pop() {
    for (int place = 0; true; place = (place + 1) % collision.size()) {
      TreiberStack.Node<T> first = central.first();
      if (first == null) {
        return null;
      }
      if (central.tryRemove(first)) {
        return first.element;
      }
      Visit<T> push = findPartner(new Visit<>(null), place);
      if (push != null) {
        return eliminated(push);
      }
    }
  }

  private T eliminated(Visit<T> push) {
    return requireNonNull(push.element);
  }

  private @Nullable Visit<T> findPartner(Visit<T> mine, int place) {
    // Pairs with itself: publishes this visit, and acquires the one before.
    Visit<T> other = collision.get(place).getAndSet(mine);
    boolean suitable = other != null && other.isPush() != mine.isPush() && other.isOpen();
    int looks = suitable ? 0 : patience;
    while (looks > 0 && mine.isOpen()) {
      looks--;
    }
    // Closes this visit. A failure pairs with the partner's update below.
    Visit<T> passive = mine.location.compareAndExchange(mine, null);
    if (passive != mine) {
      return passive;
    }
    // Pairs with the other's closing above. Both operations take effect here.
    return other != null && suitable && other.location.compareAndSet(other, mine) ? other : null;
  }

  private static final class Visit<T> {
    /** Null for a pop. */
    final @Nullable T element;

    /** This visit while it is open; then its partner, or null. */
    final RefCell<Visit<T>> location = new RefCell<>(this);

    Visit(@Nullable T element) {
      this.element = element;
    }

    boolean isPush() {
      return element != null;
    }

    boolean isOpen() {
      return location.getOpaque() == this; // Only a hint: a compare-and-set decides.
    }
  }
}
