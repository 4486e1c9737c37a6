/** Calls of code that is not rewritten: which are interpreted, and what the others may do. */
@NullMarked
package dev.jmmcheck.internal.runtime.foreign;

import org.jspecify.annotations.NullMarked;
