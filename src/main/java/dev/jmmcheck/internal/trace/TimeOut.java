package dev.jmmcheck.internal.trace;

/**
 * A wait that has timed out. It is no event, and replay does not compare it.
 *
 * @param millis its length, rounded up, and at most the largest int
 * @param after how many of the trace's events come before it
 */
public record TimeOut(int thread, int millis, int after, SourceLine source) {}
