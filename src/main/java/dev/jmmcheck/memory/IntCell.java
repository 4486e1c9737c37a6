package dev.jmmcheck.memory;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * An {@code int} whose every access names its memory ordering.
 *
 * <p>Each method means what the {@link VarHandle} method of the same name means. Plain access is
 * {@link #getPlain} and {@link #setPlain}.
 */
public final class IntCell {
  private int value;

  /** Makes a cell that holds 0. */
  public IntCell() {}

  /**
   * Makes a cell and stores its first value plainly, so a thread that gets the cell through a data
   * race may still see 0.
   */
  public IntCell(int initialValue) {
    value = initialValue;
  }

  /** Reads as from an ordinary field. */
  public int getPlain() {
    return value;
  }

  /** Writes as to an ordinary field. */
  public void setPlain(int newValue) {
    value = newValue;
  }

  /** Reads coherently, and sees a write in the end, but orders no other access. */
  public int getOpaque() {
    return (int) Handle.VALUE.getOpaque(this);
  }

  /** Writes coherently, and is seen in the end, but orders no other access. */
  public void setOpaque(int newValue) {
    Handle.VALUE.setOpaque(this, newValue);
  }

  /** Reads, and sees all that came before the releasing write that it reads. */
  public int getAcquire() {
    return (int) Handle.VALUE.getAcquire(this);
  }

  /** Writes, and shows all that came before to an acquiring read that reads it. */
  public void setRelease(int newValue) {
    Handle.VALUE.setRelease(this, newValue);
  }

  /** Reads with acquire ordering, in the one order of all volatile accesses. */
  public int getVolatile() {
    return (int) Handle.VALUE.getVolatile(this);
  }

  /** Writes with release ordering, in the one order of all volatile accesses. */
  public void setVolatile(int newValue) {
    Handle.VALUE.setVolatile(this, newValue);
  }

  /** Atomically replaces the expected value, and tells whether it did. The access is volatile. */
  public boolean compareAndSet(int expected, int newValue) {
    return Handle.VALUE.compareAndSet(this, expected, newValue);
  }

  /**
   * Atomically replaces the expected value, and returns the value found. The access is volatile.
   */
  public int compareAndExchange(int expected, int newValue) {
    return (int) Handle.VALUE.compareAndExchange(this, expected, newValue);
  }

  /** Like {@link #compareAndExchange}, but only acquires. */
  public int compareAndExchangeAcquire(int expected, int newValue) {
    return (int) Handle.VALUE.compareAndExchangeAcquire(this, expected, newValue);
  }

  /** Like {@link #compareAndExchange}, but only releases. */
  public int compareAndExchangeRelease(int expected, int newValue) {
    return (int) Handle.VALUE.compareAndExchangeRelease(this, expected, newValue);
  }

  /** Like {@link #compareAndSet}, but may fail for no reason. The access is volatile. */
  public boolean weakCompareAndSet(int expected, int newValue) {
    return Handle.VALUE.weakCompareAndSet(this, expected, newValue);
  }

  /** Like {@link #weakCompareAndSet}, but only acquires. */
  public boolean weakCompareAndSetAcquire(int expected, int newValue) {
    return Handle.VALUE.weakCompareAndSetAcquire(this, expected, newValue);
  }

  /** Like {@link #weakCompareAndSet}, but only releases. */
  public boolean weakCompareAndSetRelease(int expected, int newValue) {
    return Handle.VALUE.weakCompareAndSetRelease(this, expected, newValue);
  }

  /** Like {@link #weakCompareAndSet}, but orders no other access. */
  public boolean weakCompareAndSetPlain(int expected, int newValue) {
    return Handle.VALUE.weakCompareAndSetPlain(this, expected, newValue);
  }

  /** Atomically replaces the value, and returns the old one. The access is volatile. */
  public int getAndSet(int newValue) {
    return (int) Handle.VALUE.getAndSet(this, newValue);
  }

  /** Like {@link #getAndSet}, but only acquires. */
  public int getAndSetAcquire(int newValue) {
    return (int) Handle.VALUE.getAndSetAcquire(this, newValue);
  }

  /** Like {@link #getAndSet}, but only releases. */
  public int getAndSetRelease(int newValue) {
    return (int) Handle.VALUE.getAndSetRelease(this, newValue);
  }

  /** Atomically adds, and returns the old value. The access is volatile. */
  public int getAndAdd(int delta) {
    return (int) Handle.VALUE.getAndAdd(this, delta);
  }

  /** Like {@link #getAndAdd}, but only acquires. */
  public int getAndAddAcquire(int delta) {
    return (int) Handle.VALUE.getAndAddAcquire(this, delta);
  }

  /** Like {@link #getAndAdd}, but only releases. */
  public int getAndAddRelease(int delta) {
    return (int) Handle.VALUE.getAndAddRelease(this, delta);
  }

  /** Atomically sets the bits of the mask, and returns the old value. The access is volatile. */
  public int getAndBitwiseOr(int mask) {
    return (int) Handle.VALUE.getAndBitwiseOr(this, mask);
  }

  /** Like {@link #getAndBitwiseOr}, but only acquires. */
  public int getAndBitwiseOrAcquire(int mask) {
    return (int) Handle.VALUE.getAndBitwiseOrAcquire(this, mask);
  }

  /** Like {@link #getAndBitwiseOr}, but only releases. */
  public int getAndBitwiseOrRelease(int mask) {
    return (int) Handle.VALUE.getAndBitwiseOrRelease(this, mask);
  }

  /**
   * Atomically keeps only the bits of the mask, and returns the old value. The access is volatile.
   */
  public int getAndBitwiseAnd(int mask) {
    return (int) Handle.VALUE.getAndBitwiseAnd(this, mask);
  }

  /** Like {@link #getAndBitwiseAnd}, but only acquires. */
  public int getAndBitwiseAndAcquire(int mask) {
    return (int) Handle.VALUE.getAndBitwiseAndAcquire(this, mask);
  }

  /** Like {@link #getAndBitwiseAnd}, but only releases. */
  public int getAndBitwiseAndRelease(int mask) {
    return (int) Handle.VALUE.getAndBitwiseAndRelease(this, mask);
  }

  /** Atomically flips the bits of the mask, and returns the old value. The access is volatile. */
  public int getAndBitwiseXor(int mask) {
    return (int) Handle.VALUE.getAndBitwiseXor(this, mask);
  }

  /** Like {@link #getAndBitwiseXor}, but only acquires. */
  public int getAndBitwiseXorAcquire(int mask) {
    return (int) Handle.VALUE.getAndBitwiseXorAcquire(this, mask);
  }

  /** Like {@link #getAndBitwiseXor}, but only releases. */
  public int getAndBitwiseXorRelease(int mask) {
    return (int) Handle.VALUE.getAndBitwiseXorRelease(this, mask);
  }

  /** Looks the handle up at the first ordered access, so that making a cell runs no reflection. */
  private static final class Handle {
    static final VarHandle VALUE;

    static {
      try {
        VALUE = MethodHandles.lookup().findVarHandle(IntCell.class, "value", int.class);
      } catch (ReflectiveOperationException e) {
        throw new ExceptionInInitializerError(e);
      }
    }

    private Handle() {}
  }
}
