package dev.jmmcheck.internal.scenario;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How much of a scenario's executions to explore.
 *
 * @param maxEvents the most events in one execution
 * @param timeout the longest that the whole search may take, or null for no limit
 * @param loopBound the iterations of each endless loop that the user accepts as enough, or 0
 * @param samples how many random executions to run in place of the search, or 0
 * @param seed of the random executions
 */
public record Limits(
    int maxEvents, @Nullable Duration timeout, int loopBound, int samples, long seed) {
  public static final Limits DEFAULT = new Limits(10_000, null);

  public Limits(int maxEvents, @Nullable Duration timeout) {
    this(maxEvents, timeout, 0, 0, 0);
  }

  public int loopBoundOr(int otherwise) {
    return loopBound > 0 ? loopBound : otherwise;
  }

  public Limits withMaxEvents(int events) {
    return new Limits(events, timeout, loopBound, samples, seed);
  }

  public Limits withTimeout(@Nullable Duration time) {
    return new Limits(maxEvents, time, loopBound, samples, seed);
  }

  public Limits withLoopBound(int iterations) {
    return new Limits(maxEvents, timeout, iterations, samples, seed);
  }

  public Limits withSamples(int count) {
    return new Limits(maxEvents, timeout, loopBound, count, seed);
  }

  public Limits withSeed(long value) {
    return new Limits(maxEvents, timeout, loopBound, samples, value);
  }
}
