/** Finds the source text of the lines that a trace names. */
@NullMarked
package dev.jmmcheck.internal.report.source;

import org.jspecify.annotations.NullMarked;
