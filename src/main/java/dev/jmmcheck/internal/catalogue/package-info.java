/** The named checks that ship with the checker. */
@NullMarked
package dev.jmmcheck.internal.catalogue;

import org.jspecify.annotations.NullMarked;
