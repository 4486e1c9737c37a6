/**
 * Shared memory with explicit orderings: cells, fences, waiting and threads. These are thin
 * wrappers of the JDK, meant for production code.
 */
@NullMarked
package dev.jmmcheck.memory;

import org.jspecify.annotations.NullMarked;
