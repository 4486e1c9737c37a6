package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.trace.Violation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why an execution failed, in the terms of its graph.
 *
 * @param threads the thread that threw, or those that wait for ever
 * @param events the two racing accesses, or the reads that are waited on
 */
record Failure(
    Violation.Kind kind, List<Integer> threads, List<Integer> events, @Nullable Throwable thrown) {}
