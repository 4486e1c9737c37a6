/** Lock-free stacks. None accepts null. */
@NullMarked
package dev.jmmcheck.structures.stack;

import org.jspecify.annotations.NullMarked;
