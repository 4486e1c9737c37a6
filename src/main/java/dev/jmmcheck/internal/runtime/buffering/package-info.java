/** The second pass, which explores load buffering. */
@NullMarked
package dev.jmmcheck.internal.runtime.buffering;

import org.jspecify.annotations.NullMarked;
