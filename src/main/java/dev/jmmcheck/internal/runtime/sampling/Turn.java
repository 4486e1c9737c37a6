package dev.jmmcheck.internal.runtime.sampling;

/**
 * One step of a sampled execution.
 *
 * @param option what {@code ForwardGraph} was told to take, which is mostly 0
 * @param event the first event of the step, or -1 if it has none in the graph
 */
record Turn(int thread, int option, int event) {}
