/** A failing execution, explained for people. */
@NullMarked
package dev.jmmcheck.internal.report;

import org.jspecify.annotations.NullMarked;
