package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.runtime.sampling.Sampler;
import dev.jmmcheck.internal.runtime.sampling.SizeEstimator;
import org.jspecify.annotations.Nullable;

/**
 * How far {@link BugsFirst} has got in its sequence of runs.
 *
 * @param due the search's work at which the last of them was due
 */
public record SamplingPosition(
    long due,
    long skipped,
    double estimatedWork,
    Sampler.@Nullable Position sampler,
    SizeEstimator.@Nullable Position estimator,
    boolean samplerHasStopped,
    boolean estimatorHasStopped) {
  static final SamplingPosition START = new SamplingPosition(0, 0, 0, null, null, false, false);
}
