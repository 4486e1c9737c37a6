package dev.jmmcheck.internal.runtime.sampling;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** Random numbers whose sequence another process can take up, given how many have been drawn. */
final class CountedRandom implements RandomGenerator {
  private final long seed;
  private SplittableRandom source;
  private long draws;

  CountedRandom(long seed) {
    this.seed = seed;
    source = new SplittableRandom(seed);
  }

  long draws() {
    return draws;
  }

  void moveTo(long drawn) {
    if (drawn < draws) {
      source = new SplittableRandom(seed);
      draws = 0;
    }
    for (; draws < drawn; draws++) {
      source.nextLong();
    }
  }

  @Override
  public int nextInt() {
    draws++;
    return source.nextInt();
  }

  @Override
  public long nextLong() {
    draws++;
    return source.nextLong();
  }
}
