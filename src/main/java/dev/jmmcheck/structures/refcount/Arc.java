package dev.jmmcheck.structures.refcount;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.Fence;
import dev.jmmcheck.memory.IntCell;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A resource that is freed when its last reference is dropped, after Rust's Arc. Unlike {@link
 * KeepAlive}, only the last drop pays for acquiring.
 *
 * <p>It starts with one reference. Only the holder of a reference may call a method. Every use of
 * the resource by a holder happens before the free.
 *
 * @param <T> the type of the resource
 */
public final class Arc<T> {
  private final IntCell references = new IntCell(1);
  private final Consumer<? super T> free;
  private @Nullable T resource;

  /** Takes charge of the resource. The thread that drops the last reference calls {@code free}. */
  public Arc(T resource, Consumer<? super T> free) {
    this.resource = requireNonNull(resource, "resource");
    this.free = requireNonNull(free, "free");
  }

  /**
   * Returns the resource.
   *
   * @throws IllegalStateException if it has been freed
   */
  public T get() {
    T alive = resource;
    if (alive == null) {
      throw new IllegalStateException("used after the last reference was dropped");
    }
    return alive;
  }

  /**
   * Adds a reference, and returns this object.
   *
   * @throws IllegalStateException if the resource has been freed
   */
  public Arc<T> copy() {
    // Needs no ordering, as the caller holds a reference. Java has no weaker atomic addition.
    if (references.getAndAddAcquire(1) <= 0) {
      references.getAndAddRelease(-1);
      throw new IllegalStateException("copied after the last reference was dropped");
    }
    return this;
  }

  /**
   * Gives up a reference, and tells whether it was the last.
   *
   * @throws IllegalStateException if no reference is left
   */
  public boolean drop() {
    // Pairs with the fence in the last drop: releases this holder's uses.
    if (references.getAndAddRelease(-1) > 1) {
      return false;
    }
    // Pairs with every earlier decrement.
    Fence.acquire();
    T last = get();
    resource = null;
    free.accept(last);
    return true;
  }
}
