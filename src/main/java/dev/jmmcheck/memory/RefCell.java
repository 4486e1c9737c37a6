package dev.jmmcheck.memory;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A reference whose every access names its memory ordering.
 *
 * <p>Each method means what the {@link VarHandle} method of the same name means. Plain access is
 * {@link #getPlain} and {@link #setPlain}. References are compared by identity.
 *
 * @param <T> the type of the object referred to
 */
@SuppressWarnings("unchecked") // Only a T is ever stored.
public final class RefCell<T> {
  private @Nullable T value;

  /** Makes a cell that holds null. */
  public RefCell() {}

  /**
   * Makes a cell and stores its first value plainly, so a thread that gets the cell through a data
   * race may still see null.
   */
  public RefCell(@Nullable T initialValue) {
    value = initialValue;
  }

  /** Reads as from an ordinary field. */
  public @Nullable T getPlain() {
    return value;
  }

  /** Writes as to an ordinary field. */
  public void setPlain(@Nullable T newValue) {
    value = newValue;
  }

  /** Reads coherently, and sees a write in the end, but orders no other access. */
  public @Nullable T getOpaque() {
    return (T) Handle.VALUE.getOpaque(this);
  }

  /** Writes coherently, and is seen in the end, but orders no other access. */
  public void setOpaque(@Nullable T newValue) {
    Handle.VALUE.setOpaque(this, newValue);
  }

  /** Reads, and sees all that came before the releasing write that it reads. */
  public @Nullable T getAcquire() {
    return (T) Handle.VALUE.getAcquire(this);
  }

  /** Writes, and shows all that came before to an acquiring read that reads it. */
  public void setRelease(@Nullable T newValue) {
    Handle.VALUE.setRelease(this, newValue);
  }

  /** Reads with acquire ordering, in the one order of all volatile accesses. */
  public @Nullable T getVolatile() {
    return (T) Handle.VALUE.getVolatile(this);
  }

  /** Writes with release ordering, in the one order of all volatile accesses. */
  public void setVolatile(@Nullable T newValue) {
    Handle.VALUE.setVolatile(this, newValue);
  }

  /** Atomically replaces the expected value, and tells whether it did. The access is volatile. */
  public boolean compareAndSet(@Nullable T expected, @Nullable T newValue) {
    return Handle.VALUE.compareAndSet(this, expected, newValue);
  }

  /**
   * Atomically replaces the expected value, and returns the value found. The access is volatile.
   */
  public @Nullable T compareAndExchange(@Nullable T expected, @Nullable T newValue) {
    return (T) Handle.VALUE.compareAndExchange(this, expected, newValue);
  }

  /** Like {@link #compareAndExchange}, but only acquires. */
  public @Nullable T compareAndExchangeAcquire(@Nullable T expected, @Nullable T newValue) {
    return (T) Handle.VALUE.compareAndExchangeAcquire(this, expected, newValue);
  }

  /** Like {@link #compareAndExchange}, but only releases. */
  public @Nullable T compareAndExchangeRelease(@Nullable T expected, @Nullable T newValue) {
    return (T) Handle.VALUE.compareAndExchangeRelease(this, expected, newValue);
  }

  /** Like {@link #compareAndSet}, but may fail for no reason. The access is volatile. */
  public boolean weakCompareAndSet(@Nullable T expected, @Nullable T newValue) {
    return Handle.VALUE.weakCompareAndSet(this, expected, newValue);
  }

  /** Like {@link #weakCompareAndSet}, but only acquires. */
  public boolean weakCompareAndSetAcquire(@Nullable T expected, @Nullable T newValue) {
    return Handle.VALUE.weakCompareAndSetAcquire(this, expected, newValue);
  }

  /** Like {@link #weakCompareAndSet}, but only releases. */
  public boolean weakCompareAndSetRelease(@Nullable T expected, @Nullable T newValue) {
    return Handle.VALUE.weakCompareAndSetRelease(this, expected, newValue);
  }

  /** Like {@link #weakCompareAndSet}, but orders no other access. */
  public boolean weakCompareAndSetPlain(@Nullable T expected, @Nullable T newValue) {
    return Handle.VALUE.weakCompareAndSetPlain(this, expected, newValue);
  }

  /** Atomically replaces the value, and returns the old one. The access is volatile. */
  public @Nullable T getAndSet(@Nullable T newValue) {
    return (T) Handle.VALUE.getAndSet(this, newValue);
  }

  /** Like {@link #getAndSet}, but only acquires. */
  public @Nullable T getAndSetAcquire(@Nullable T newValue) {
    return (T) Handle.VALUE.getAndSetAcquire(this, newValue);
  }

  /** Like {@link #getAndSet}, but only releases. */
  public @Nullable T getAndSetRelease(@Nullable T newValue) {
    return (T) Handle.VALUE.getAndSetRelease(this, newValue);
  }

  /** Looks the handle up at the first ordered access, so that making a cell runs no reflection. */
  private static final class Handle {
    static final VarHandle VALUE;

    static {
      try {
        VALUE = MethodHandles.lookup().findVarHandle(RefCell.class, "value", Object.class);
      } catch (ReflectiveOperationException e) {
        throw new ExceptionInInitializerError(e);
      }
    }

    private Handle() {}
  }
}
