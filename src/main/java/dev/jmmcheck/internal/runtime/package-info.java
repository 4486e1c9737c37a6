/** The embedded engine: runs a rewritten scenario along a graph. */
@NullMarked
package dev.jmmcheck.internal.runtime;

import org.jspecify.annotations.NullMarked;
