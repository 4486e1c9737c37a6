package dev.jmmcheck.structures.atomic;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.RefCell;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A bounded, lock-free vector that only grows. An append changes the size and a slot as one step,
 * by installing a descriptor that any thread can carry out.
 *
 * <p>Enea and Koskinen's table of concurrent objects names "descriptor", with two paths that write.
 * They are read here as installing a descriptor and completing its write.
 *
 * @param <T> the type of the elements
 */
public final class DescriptorVector<T> {
  private final List<RefCell<T>> slots = new ArrayList<>();
  private final RefCell<Descriptor<T>> descriptor = new RefCell<>(new Descriptor<>(0, null));

  /**
   * Makes an empty vector.
   *
   * @throws IllegalArgumentException if the capacity is less than 1
   */
  public DescriptorVector(int capacity) {
    if (capacity < 1) {
      throw new IllegalArgumentException("capacity must be at least 1, but is " + capacity);
    }
    for (int i = 0; i < capacity; i++) {
      slots.add(new RefCell<>());
    }
  }

  /**
   * Adds the element at the end, and returns its index.
   *
   * @throws IllegalStateException if the vector is full
   */
  public int append(T element) {
    requireNonNull(element, "element");
    while (true) {
      Descriptor<T> current = completed();
      if (current.size == slots.size()) {
        throw new IllegalStateException("all " + slots.size() + " slots have been used");
      }
      Descriptor<T> next = new Descriptor<>(current.size + 1, element);
      // Pairs with the reads of descriptor: publishes the element, and all slots before it.
      if (descriptor.compareAndSet(current, next)) {
        write(next);
        return current.size;
      }
    }
  }

  /** Returns the element at the index, or null if there is none. */
  public @Nullable T get(int index) {
    // The slot's read pairs with write.
    return index >= 0 && index < completed().size ? slots.get(index).getVolatile() : null;
  }

  /** Returns the number of elements. */
  public int size() {
    return requireNonNull(descriptor.getVolatile()).size;
  }

  private Descriptor<T> completed() {
    Descriptor<T> current = requireNonNull(descriptor.getVolatile());
    if (current.size > 0 && slots.get(current.size - 1).getVolatile() == null) {
      help(current);
    }
    return current;
  }

  private void help(Descriptor<T> pending) {
    write(pending);
  }

  private void write(Descriptor<T> pending) {
    // Pairs with the reads of the slot.
    slots.get(pending.size - 1).compareAndSet(null, pending.last);
  }

  private record Descriptor<T>(int size, @Nullable T last) {}
}
