/** Drives a whole search: its workers and its totals. */
@NullMarked
package dev.jmmcheck.internal.runtime.engine;

import org.jspecify.annotations.NullMarked;
