/** Stand-ins for the clock. */
@NullMarked
package dev.jmmcheck.internal.standin.time;

import org.jspecify.annotations.NullMarked;
