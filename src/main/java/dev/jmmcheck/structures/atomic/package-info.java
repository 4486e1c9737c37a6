/** Small lock-free objects built on compare-and-set. */
@NullMarked
package dev.jmmcheck.structures.atomic;

import org.jspecify.annotations.NullMarked;
