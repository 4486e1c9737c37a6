package dev.jmmcheck.internal.runtime.threads;

import org.jspecify.annotations.Nullable;

/** An array that a foreign call under way may write, and its elements before that call. */
public record LentArray(
    Object array, int from, Object before, int depth, @Nullable LentArray earlier) {}
