package dev.jmmcheck.internal.runtime.threads;

/**
 * One comparison of two longs in a class that reads the clock; see {@code Deadlines}.
 *
 * @param difference the first less the second
 * @param nanos what the thread had last read from the clock
 */
public record Comparison(long difference, long nanos, int tick) {}
