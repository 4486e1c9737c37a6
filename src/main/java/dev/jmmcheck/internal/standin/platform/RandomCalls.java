package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.random.RandomGenerator;

/** The JDK's sources of unseeded numbers, made the same in every run. */
public final class RandomCalls {
  private static final int FRACTION_BITS = 53;

  private RandomCalls() {}

  public static long seed() {
    return Intrinsics.randomBits();
  }

  public static double random() {
    return (double) (seed() >>> (Long.SIZE - FRACTION_BITS)) / (1L << FRACTION_BITS);
  }

  /** Six bits say that it is of version 4 and of the usual variant. */
  public static UUID randomUUID() {
    return new UUID((seed() & ~0xF000L) | 0x4000L, (seed() >>> 2) | Long.MIN_VALUE);
  }

  public static Random newRandom() {
    // Its superclass's constructor writes to it before the engine is told that it is new.
    return (Random) Intrinsics.makeWithoutChanges(UnseededRandom::new);
  }

  public static RandomGenerator getDefault() {
    return new UnseededRandom();
  }

  public static void shuffle(List<?> list) {
    Collections.shuffle(list, new UnseededRandom());
  }
}
