/**
 * The ways of saving work. Each class says what it skips, why that is sound, and what guards it.
 */
@NullMarked
package dev.jmmcheck.internal.runtime.reduction;

import org.jspecify.annotations.NullMarked;
