/** A failing execution as data, and its JSON form. */
@NullMarked
package dev.jmmcheck.internal.trace;

import org.jspecify.annotations.NullMarked;
