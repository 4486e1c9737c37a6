/** Turns accesses into events of the graph, or into uses of real memory. */
@NullMarked
package dev.jmmcheck.internal.runtime.events;

import org.jspecify.annotations.NullMarked;
