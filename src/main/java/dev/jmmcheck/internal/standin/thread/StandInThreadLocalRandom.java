package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.util.Random;
import java.util.SplittableRandom;

/** Takes the place of {@code ThreadLocalRandom}: each thread has a fixed sequence of its own. */
public class StandInThreadLocalRandom extends Random {
  private static final long serialVersionUID = 1L;
  private static final StandInThreadLocalRandom INSTANCE = new StandInThreadLocalRandom();

  /** What the user's own code gets. A draw from a small range is a choice, and any other a note. */
  public static final class OfUser extends StandInThreadLocalRandom {
    private static final long serialVersionUID = 1L;
    private static final OfUser EXPLORING = new OfUser();

    private OfUser() {}

    public static StandInThreadLocalRandom current() {
      if (getProbe() == 0) {
        // A back-off may first draw in a late try, which must be like the others.
        Object unused = Intrinsics.makeWithoutChanges(StandInThreadLocalRandom::current);
      }
      return EXPLORING;
    }

    @Override
    public boolean nextBoolean() {
      int drawn = Intrinsics.draw(2);
      return drawn < 0 ? super.nextBoolean() : drawn == 1;
    }

    @Override
    public int nextInt(int bound) {
      int drawn = Intrinsics.draw(bound);
      return drawn < 0 ? super.nextInt(bound) : drawn;
    }

    @Override
    public int nextInt(int origin, int bound) {
      int drawn = Intrinsics.draw((long) bound - origin);
      return drawn < 0 ? super.nextInt(origin, bound) : origin + drawn;
    }

    @Override
    public long nextLong(long bound) {
      int drawn = Intrinsics.draw(bound);
      return drawn < 0 ? super.nextLong(bound) : drawn;
    }

    @Override
    public long nextLong(long origin, long bound) {
      int drawn = origin < bound ? Intrinsics.draw(bound - origin) : -1;
      return drawn < 0 ? super.nextLong(origin, bound) : origin + drawn;
    }

    @Override
    public long nextLong() {
      Intrinsics.noteRandom();
      return super.nextLong();
    }
  }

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
    long thread = StandInThread.currentThread().threadId();
    return new SplittableRandom((thread << 32) + Intrinsics.countLocalDraw()).nextLong();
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
