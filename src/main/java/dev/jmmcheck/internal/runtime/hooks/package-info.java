/** The one entry to the engine for rewritten code and stand-ins. */
@NullMarked
package dev.jmmcheck.internal.runtime.hooks;

import org.jspecify.annotations.NullMarked;
