/** Executors. */
@NullMarked
package dev.jmmcheck.structures.executor;

import org.jspecify.annotations.NullMarked;
