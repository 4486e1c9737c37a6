/**
 * Runs the bytecode of the JDK and of test libraries on the real objects, through the engine's
 * memory and monitors.
 */
@NullMarked
package dev.jmmcheck.internal.runtime.interpreter;

import org.jspecify.annotations.NullMarked;
