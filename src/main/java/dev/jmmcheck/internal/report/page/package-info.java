/** Draws a trace as a page. */
@NullMarked
package dev.jmmcheck.internal.report.page;

import org.jspecify.annotations.NullMarked;
