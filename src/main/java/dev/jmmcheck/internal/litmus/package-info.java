/** Reads herd7's Java litmus tests, compiles each to a scenario, and prints herd7's output. */
@NullMarked
package dev.jmmcheck.internal.litmus;

import org.jspecify.annotations.NullMarked;
