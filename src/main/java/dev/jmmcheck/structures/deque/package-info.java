/** Double-ended queues. */
@NullMarked
package dev.jmmcheck.structures.deque;

import org.jspecify.annotations.NullMarked;
