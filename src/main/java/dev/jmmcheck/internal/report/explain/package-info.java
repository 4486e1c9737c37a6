/** Explains a failure and each step of it, and chooses the events that a view shows. */
@NullMarked
package dev.jmmcheck.internal.report.explain;

import org.jspecify.annotations.NullMarked;
