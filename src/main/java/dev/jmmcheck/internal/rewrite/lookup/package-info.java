/** Finds and reads a scenario's class files. */
@NullMarked
package dev.jmmcheck.internal.rewrite.lookup;

import org.jspecify.annotations.NullMarked;
