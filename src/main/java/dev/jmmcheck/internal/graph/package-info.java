/** Execution graphs: events, reads-from, coherence order and clocks. */
@NullMarked
package dev.jmmcheck.internal.graph;

import org.jspecify.annotations.NullMarked;
