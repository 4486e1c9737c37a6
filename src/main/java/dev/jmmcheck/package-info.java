/** Runs checks from code: a {@link dev.jmmcheck.Checker} gives a {@link dev.jmmcheck.Result}. */
@NullMarked
package dev.jmmcheck;

import org.jspecify.annotations.NullMarked;
