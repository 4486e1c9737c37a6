/** Runs one known execution again, and writes it down with names and source lines. */
@NullMarked
package dev.jmmcheck.internal.runtime.replay;

import org.jspecify.annotations.NullMarked;
