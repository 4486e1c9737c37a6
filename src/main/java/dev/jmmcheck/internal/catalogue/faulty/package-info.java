/** Variants of the structures whose logic is wrong, for the checker to catch. */
@NullMarked
package dev.jmmcheck.internal.catalogue.faulty;

import org.jspecify.annotations.NullMarked;
