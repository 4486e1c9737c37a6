/** What the specification API asks of an engine. */
@NullMarked
package dev.jmmcheck.internal.probe;

import org.jspecify.annotations.NullMarked;
