/** Finds Java PathFinder, starts it, and turns what it reports into findings. */
@NullMarked
package dev.jmmcheck.internal.jpf;

import org.jspecify.annotations.NullMarked;
