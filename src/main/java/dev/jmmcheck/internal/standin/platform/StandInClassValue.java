package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.memory.RefCell;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of {@code ClassValue}, whose values would outlive an execution. Several threads
 * may compute a value, and all get the first that is installed. Only that orders them.
 */
@SuppressWarnings("ReferenceEquality")
public abstract class StandInClassValue<T extends @Nullable Object> {
  private final RefCell<Entry<T>> newest = new RefCell<>();

  /** A class's cell is found with no ordering, and is reached through final fields. */
  private record Entry<T extends @Nullable Object>(
      Class<?> type, RefCell<State<T>> cell, @Nullable Entry<T> older) {}

  /** A removal is a state of its own, so that a value that was computed before it is dropped. */
  private record State<T extends @Nullable Object>(boolean present, @Nullable T value) {}

  protected StandInClassValue() {}

  protected abstract T computeValue(Class<?> type);

  public @Nullable T get(Class<?> type) {
    RefCell<State<T>> cell = cellOf(type);
    State<T> seen = cell.getAcquire();
    while (seen == null || !seen.present) {
      State<T> computed = new State<>(true, computeValue(type));
      State<T> found = cell.compareAndExchange(seen, computed);
      seen = found == seen ? computed : found;
    }
    return seen.value;
  }

  public void remove(Class<?> type) {
    cellOf(type).setRelease(new State<>(false, null));
  }

  private RefCell<State<T>> cellOf(Class<?> type) {
    Objects.requireNonNull(type);
    while (true) {
      Entry<T> first = newest.getOpaque();
      for (Entry<T> entry = first; entry != null; entry = entry.older) {
        if (entry.type == type) {
          return entry.cell;
        }
      }
      Entry<T> added = new Entry<>(type, new RefCell<>(), first);
      if (newest.weakCompareAndSetAcquire(first, added)) {
        return added.cell;
      }
    }
  }
}
