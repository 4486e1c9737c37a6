package dev.jmmcheck.internal.standin.thread;

import java.util.Random;
import java.util.SplittableRandom;

/** Takes the place of {@code ThreadLocalRandom}: each thread has a fixed sequence of its own. */
public final class StandInThreadLocalRandom extends Random {
  private static final long serialVersionUID = 1L;
  private static final StandInThreadLocalRandom INSTANCE = new StandInThreadLocalRandom();

  private StandInThreadLocalRandom() {
    super(0);
  }

  public static StandInThreadLocalRandom current() {
    if (getProbe() == 0) {
      localInit();
    }
    return INSTANCE;
  }

  @Override
  public long nextLong() {
    StandInThread thread = StandInThread.currentThread();
    return new SplittableRandom((thread.threadId() << 32) + thread.randomDraws++).nextLong();
  }

  /** The inherited method would keep half of its result from one execution to the next. */
  @Override
  @SuppressWarnings("UnsynchronizedOverridesSynchronized") // There is no state to protect.
  public double nextGaussian() {
    return new Random(nextLong()).nextGaussian();
  }

  @Override
  protected int next(int bits) {
    return (int) (nextLong() >>> (Long.SIZE - bits));
  }

  // The rest is what other classes of java.util.concurrent call.

  public static void localInit() {
    StandInThread thread = StandInThread.currentThread();
    thread.threadLocalRandomProbe = INSTANCE.nextInt() | 1 << 30;
  }

  public static int getProbe() {
    return StandInThread.currentThread().threadLocalRandomProbe;
  }

  public static int advanceProbe(int probe) {
    localInit();
    return getProbe();
  }

  public static int nextSecondarySeed() {
    return INSTANCE.nextInt();
  }
}
