package dev.jmmcheck.internal.runtime.buffering;

/**
 * Keeps a cycle's values from coming out of thin air. The writes of a cycle were first made in an
 * execution where a read saw another write, so that write must be there wherever the cycle is.
 *
 * @param read a read of the cycle
 * @param write what it, or a later read of its thread, saw in that execution
 */
record Justification(int read, int write) {}
