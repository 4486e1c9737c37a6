/** Puts the parts of a trace into words, for a terminal and a page alike. */
@NullMarked
package dev.jmmcheck.internal.report.wording;

import org.jspecify.annotations.NullMarked;
