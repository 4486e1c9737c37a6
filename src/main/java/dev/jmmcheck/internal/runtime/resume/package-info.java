/**
 * Thread switches without the kernel, for a JVM that has no continuations. The methods that are
 * seen on the stack at real switches get copies that can save their frames and return, and later
 * restore them and go on.
 */
@NullMarked
package dev.jmmcheck.internal.runtime.resume;

import org.jspecify.annotations.NullMarked;
