/** What code that is not rewritten does to memory. */
@NullMarked
package dev.jmmcheck.internal.runtime.foreign;

import org.jspecify.annotations.NullMarked;
