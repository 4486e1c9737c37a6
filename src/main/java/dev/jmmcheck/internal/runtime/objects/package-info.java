/** New objects, and the variables that handles, offsets and reflection stand for. */
@NullMarked
package dev.jmmcheck.internal.runtime.objects;

import org.jspecify.annotations.NullMarked;
