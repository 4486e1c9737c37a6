/** What runs in JPF's process and needs none of its classes: the graph, its options and guards. */
@NullMarked
package dev.jmmcheck.internal.jpf.host;

import org.jspecify.annotations.NullMarked;
