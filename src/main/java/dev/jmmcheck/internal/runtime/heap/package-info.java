/** The engine's record of the scenario's objects and their locations. */
@NullMarked
package dev.jmmcheck.internal.runtime.heap;

import org.jspecify.annotations.NullMarked;
