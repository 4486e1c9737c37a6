/** Ties the numbers and names in rewritten code to loaded classes, fields and source lines. */
@NullMarked
package dev.jmmcheck.internal.runtime.link;

import org.jspecify.annotations.NullMarked;
