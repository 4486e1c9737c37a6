/** Lock-free sets. */
@NullMarked
package dev.jmmcheck.structures.set;

import org.jspecify.annotations.NullMarked;
