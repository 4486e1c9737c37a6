/** The threads of a run: which runs next, on which stack, and how the run ends. */
@NullMarked
package dev.jmmcheck.internal.runtime.threads;

import org.jspecify.annotations.NullMarked;
