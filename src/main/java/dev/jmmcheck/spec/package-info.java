/** Checks a concurrent structure against a sequential class. Start at {@link Specification}. */
@NullMarked
package dev.jmmcheck.spec;

import org.jspecify.annotations.NullMarked;
