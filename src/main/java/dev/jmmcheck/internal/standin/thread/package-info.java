/** Stand-ins for threads and for the ways in which they wait. They are rewritten like user code. */
@NullMarked
package dev.jmmcheck.internal.standin.thread;

import org.jspecify.annotations.NullMarked;
