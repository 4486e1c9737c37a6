package dev.jmmcheck.structures.atomic;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.RefCell;
import org.jspecify.annotations.Nullable;

/**
 * A reference with the restricted double-compare single-swap of Harris, Fraser and Pratt: an update
 * that also depends on a second cell. It is lock-free, as a thread that meets an update in progress
 * finishes it.
 *
 * <p>References are compared by identity. The algorithm assumes sequential consistency, so every
 * access is volatile, and so must be the caller's writes to a control cell.
 *
 * @param <T> the type of the value
 */
public final class RdcssCell<T> {
  /** A T, or the descriptor of an update in progress. */
  private final RefCell<Object> data;

  /** Makes a cell that holds the value, which must not be null. */
  public RdcssCell(T initialValue) {
    data = new RefCell<>(requireNonNull(initialValue, "initialValue"));
  }

  /** Returns the value. */
  public T get() {
    while (true) {
      // Pairs with the updates in compareAndExchangeIf and complete.
      Object found = data.getVolatile();
      if (!(found instanceof Descriptor pending)) {
        return value(found);
      }
      help(pending);
    }
  }

  /**
   * Atomically stores the new value if this cell and the control cell both hold what is expected.
   * Returns the value found in this cell, which does not tell whether the control cell matched.
   */
  public <C> T compareAndExchangeIf(
      RefCell<C> control, @Nullable C expectedControl, T expected, T newValue) {
    Descriptor mine =
        new Descriptor(
            requireNonNull(control, "control"),
            expectedControl,
            requireNonNull(expected, "expected"),
            requireNonNull(newValue, "newValue"));
    while (true) {
      // Publishes the descriptor to helpers, or acquires another thread's.
      Object found = data.compareAndExchange(expected, mine);
      if (found instanceof Descriptor pending) {
        help(pending);
      } else {
        if (found == expected) {
          complete(mine);
        }
        return value(found);
      }
    }
  }

  private void help(Descriptor pending) {
    complete(pending);
  }

  private void complete(Descriptor update) {
    // Pairs with the caller's writes to the control cell, and must not pass the installation.
    boolean matches = update.control.getVolatile() == update.expectedControl;
    // Pairs with the reads of data. Only the first thread to get here succeeds.
    data.compareAndSet(update, matches ? update.newValue : update.expected);
  }

  @SuppressWarnings("unchecked") // All but descriptors are values of type T.
  private T value(@Nullable Object found) {
    return (T) requireNonNull(found);
  }

  private record Descriptor(
      RefCell<?> control, @Nullable Object expectedControl, Object expected, Object newValue) {}
}
