/** Remembers what each thread does after the values that it reads, so that it need not be run. */
@NullMarked
package dev.jmmcheck.internal.runtime.memo;

import org.jspecify.annotations.NullMarked;
