/** Finds facts in a trace: stale reads, missing orderings, known patterns and visible writes. */
@NullMarked
package dev.jmmcheck.internal.report.analysis;

import org.jspecify.annotations.NullMarked;
