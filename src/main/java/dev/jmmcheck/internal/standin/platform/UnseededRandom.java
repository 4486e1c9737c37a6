package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.util.Random;

/**
 * A {@code Random} that has been given no seed. Like the user's {@code ThreadLocalRandom}, it makes
 * a draw from a small range a choice, and takes any other from the drawing thread's sequence. So
 * sharing it orders nothing.
 */
final class UnseededRandom extends Random {
  private static final long serialVersionUID = 1L;

  /** The superclass's constructor sets a seed too, which does not count. */
  private boolean seeded;

  UnseededRandom() {
    super(0);
    seeded = false;
  }

  @Override
  public synchronized void setSeed(long seed) {
    super.setSeed(seed);
    seeded = true;
  }

  @Override
  public boolean nextBoolean() {
    int drawn = draw(2);
    return drawn < 0 ? super.nextBoolean() : drawn == 1;
  }

  @Override
  public int nextInt(int bound) {
    int drawn = draw(bound);
    return drawn < 0 ? super.nextInt(bound) : drawn;
  }

  @Override
  public int nextInt(int origin, int bound) {
    int drawn = draw((long) bound - origin);
    return drawn < 0 ? super.nextInt(origin, bound) : origin + drawn;
  }

  @Override
  public long nextLong(long bound) {
    int drawn = draw(bound);
    return drawn < 0 ? super.nextLong(bound) : drawn;
  }

  @Override
  public long nextLong(long origin, long bound) {
    int drawn = origin < bound ? draw(bound - origin) : -1;
    return drawn < 0 ? super.nextLong(origin, bound) : origin + drawn;
  }

  /** The inherited method takes the monitor, to keep half of its result for the next call. */
  @Override
  @SuppressWarnings("UnsynchronizedOverridesSynchronized")
  public double nextGaussian() {
    return seeded ? super.nextGaussian() : new Random(Intrinsics.randomBits()).nextGaussian();
  }

  @Override
  protected int next(int bits) {
    return seeded ? super.next(bits) : (int) (Intrinsics.randomBits() >>> (Long.SIZE - bits));
  }

  private int draw(long options) {
    return seeded ? -1 : Intrinsics.draw(options);
  }
}
