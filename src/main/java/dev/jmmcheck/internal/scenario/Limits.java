package dev.jmmcheck.internal.scenario;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Where a search gives up and answers "incomplete".
 *
 * @param maxEvents the most events in one execution
 * @param timeout the longest that the whole search may take, or null for no limit
 */
public record Limits(int maxEvents, @Nullable Duration timeout) {
  public static final Limits DEFAULT = new Limits(10_000, null);
}
