/** Stand-ins for reflection, handles, {@code Unsafe} and the internal helpers of the JDK. */
@NullMarked
package dev.jmmcheck.internal.standin.platform;

import org.jspecify.annotations.NullMarked;
