/** The memory models, as consistency checks on a graph, and data races. */
@NullMarked
package dev.jmmcheck.internal.model;

import org.jspecify.annotations.NullMarked;
