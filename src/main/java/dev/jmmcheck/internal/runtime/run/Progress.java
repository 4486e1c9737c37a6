package dev.jmmcheck.internal.runtime.run;

import java.time.Duration;

/**
 * How far a search has got.
 *
 * @param share a rough estimate of the part that is done, from 0 to 1; NaN if there is none
 */
public record Progress(long executions, double share, Duration elapsed) {}
