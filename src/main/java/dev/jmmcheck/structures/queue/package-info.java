/** First-in, first-out queues. None accepts null. */
@NullMarked
package dev.jmmcheck.structures.queue;

import org.jspecify.annotations.NullMarked;
