/** Random executions, to find a bug or to tell the size of a search that cannot be finished. */
@NullMarked
package dev.jmmcheck.internal.runtime.sampling;

import org.jspecify.annotations.NullMarked;
