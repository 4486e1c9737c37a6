package dev.jmmcheck.memory;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A {@code long} whose every access names its memory ordering.
 *
 * <p>Each method means what the {@link VarHandle} method of the same name means. Plain access is
 * {@link #getPlain} and {@link #setPlain}.
 */
public final class LongCell {
  private long value;

  /** Makes a cell that holds 0. */
  public LongCell() {}

  /**
   * Makes a cell and stores its first value plainly, so a thread that gets the cell through a data
   * race may still see 0.
   */
  public LongCell(long initialValue) {
    value = initialValue;
  }

  /** Reads as from an ordinary field. */
  public long getPlain() {
    return value;
  }

  /** Writes as to an ordinary field. */
  public void setPlain(long newValue) {
    value = newValue;
  }

  /** Reads coherently, and sees a write in the end, but orders no other access. */
  public long getOpaque() {
    return (long) Handle.VALUE.getOpaque(this);
  }

  /** Writes coherently, and is seen in the end, but orders no other access. */
  public void setOpaque(long newValue) {
    Handle.VALUE.setOpaque(this, newValue);
  }

  /** Reads, and sees all that came before the releasing write that it reads. */
  public long getAcquire() {
    return (long) Handle.VALUE.getAcquire(this);
  }

  /** Writes, and shows all that came before to an acquiring read that reads it. */
  public void setRelease(long newValue) {
    Handle.VALUE.setRelease(this, newValue);
  }

  /** Reads with acquire ordering, in the one order of all volatile accesses. */
  public long getVolatile() {
    return (long) Handle.VALUE.getVolatile(this);
  }

  /** Writes with release ordering, in the one order of all volatile accesses. */
  public void setVolatile(long newValue) {
    Handle.VALUE.setVolatile(this, newValue);
  }

  /** Atomically replaces the expected value, and tells whether it did. The access is volatile. */
  public boolean compareAndSet(long expected, long newValue) {
    return Handle.VALUE.compareAndSet(this, expected, newValue);
  }

  /**
   * Atomically replaces the expected value, and returns the value found. The access is volatile.
   */
  public long compareAndExchange(long expected, long newValue) {
    return (long) Handle.VALUE.compareAndExchange(this, expected, newValue);
  }

  /** Like {@link #compareAndExchange}, but only acquires. */
  public long compareAndExchangeAcquire(long expected, long newValue) {
    return (long) Handle.VALUE.compareAndExchangeAcquire(this, expected, newValue);
  }

  /** Like {@link #compareAndExchange}, but only releases. */
  public long compareAndExchangeRelease(long expected, long newValue) {
    return (long) Handle.VALUE.compareAndExchangeRelease(this, expected, newValue);
  }

  /** Like {@link #compareAndSet}, but may fail for no reason. The access is volatile. */
  public boolean weakCompareAndSet(long expected, long newValue) {
    return Handle.VALUE.weakCompareAndSet(this, expected, newValue);
  }

  /** Like {@link #weakCompareAndSet}, but only acquires. */
  public boolean weakCompareAndSetAcquire(long expected, long newValue) {
    return Handle.VALUE.weakCompareAndSetAcquire(this, expected, newValue);
  }

  /** Like {@link #weakCompareAndSet}, but only releases. */
  public boolean weakCompareAndSetRelease(long expected, long newValue) {
    return Handle.VALUE.weakCompareAndSetRelease(this, expected, newValue);
  }

  /** Like {@link #weakCompareAndSet}, but orders no other access. */
  public boolean weakCompareAndSetPlain(long expected, long newValue) {
    return Handle.VALUE.weakCompareAndSetPlain(this, expected, newValue);
  }

  /** Atomically replaces the value, and returns the old one. The access is volatile. */
  public long getAndSet(long newValue) {
    return (long) Handle.VALUE.getAndSet(this, newValue);
  }

  /** Like {@link #getAndSet}, but only acquires. */
  public long getAndSetAcquire(long newValue) {
    return (long) Handle.VALUE.getAndSetAcquire(this, newValue);
  }

  /** Like {@link #getAndSet}, but only releases. */
  public long getAndSetRelease(long newValue) {
    return (long) Handle.VALUE.getAndSetRelease(this, newValue);
  }

  /** Atomically adds, and returns the old value. The access is volatile. */
  public long getAndAdd(long delta) {
    return (long) Handle.VALUE.getAndAdd(this, delta);
  }

  /** Like {@link #getAndAdd}, but only acquires. */
  public long getAndAddAcquire(long delta) {
    return (long) Handle.VALUE.getAndAddAcquire(this, delta);
  }

  /** Like {@link #getAndAdd}, but only releases. */
  public long getAndAddRelease(long delta) {
    return (long) Handle.VALUE.getAndAddRelease(this, delta);
  }

  /** Atomically sets the bits of the mask, and returns the old value. The access is volatile. */
  public long getAndBitwiseOr(long mask) {
    return (long) Handle.VALUE.getAndBitwiseOr(this, mask);
  }

  /** Like {@link #getAndBitwiseOr}, but only acquires. */
  public long getAndBitwiseOrAcquire(long mask) {
    return (long) Handle.VALUE.getAndBitwiseOrAcquire(this, mask);
  }

  /** Like {@link #getAndBitwiseOr}, but only releases. */
  public long getAndBitwiseOrRelease(long mask) {
    return (long) Handle.VALUE.getAndBitwiseOrRelease(this, mask);
  }

  /**
   * Atomically keeps only the bits of the mask, and returns the old value. The access is volatile.
   */
  public long getAndBitwiseAnd(long mask) {
    return (long) Handle.VALUE.getAndBitwiseAnd(this, mask);
  }

  /** Like {@link #getAndBitwiseAnd}, but only acquires. */
  public long getAndBitwiseAndAcquire(long mask) {
    return (long) Handle.VALUE.getAndBitwiseAndAcquire(this, mask);
  }

  /** Like {@link #getAndBitwiseAnd}, but only releases. */
  public long getAndBitwiseAndRelease(long mask) {
    return (long) Handle.VALUE.getAndBitwiseAndRelease(this, mask);
  }

  /** Atomically flips the bits of the mask, and returns the old value. The access is volatile. */
  public long getAndBitwiseXor(long mask) {
    return (long) Handle.VALUE.getAndBitwiseXor(this, mask);
  }

  /** Like {@link #getAndBitwiseXor}, but only acquires. */
  public long getAndBitwiseXorAcquire(long mask) {
    return (long) Handle.VALUE.getAndBitwiseXorAcquire(this, mask);
  }

  /** Like {@link #getAndBitwiseXor}, but only releases. */
  public long getAndBitwiseXorRelease(long mask) {
    return (long) Handle.VALUE.getAndBitwiseXorRelease(this, mask);
  }

  /** Looks the handle up at the first ordered access, so that making a cell runs no reflection. */
  private static final class Handle {
    static final VarHandle VALUE;

    static {
      try {
        VALUE = MethodHandles.lookup().findVarHandle(LongCell.class, "value", long.class);
      } catch (ReflectiveOperationException e) {
        throw new ExceptionInInitializerError(e);
      }
    }

    private Handle() {}
  }
}
