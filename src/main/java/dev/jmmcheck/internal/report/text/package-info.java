/** Shows a trace at a terminal, whole or step by step. */
@NullMarked
package dev.jmmcheck.internal.report.text;

import org.jspecify.annotations.NullMarked;
