/** Writes out as ordinary code what an {@code invokedynamic} would do out of sight. */
@NullMarked
package dev.jmmcheck.internal.rewrite.desugar;

import org.jspecify.annotations.NullMarked;
