/** Replaces the bytecode that JPF runs wrongly, or not at all, by plain classes and calls. */
@NullMarked
package dev.jmmcheck.internal.jpf.desugar;

import org.jspecify.annotations.NullMarked;
