/** Checks the calls of an execution against a sequential specification, for either engine. */
@NullMarked
package dev.jmmcheck.internal.history;

import org.jspecify.annotations.NullMarked;
