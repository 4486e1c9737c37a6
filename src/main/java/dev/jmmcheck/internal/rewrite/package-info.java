/** Loads a scenario's classes so that all they do to shared memory goes through hooks. */
@NullMarked
package dev.jmmcheck.internal.rewrite;

import org.jspecify.annotations.NullMarked;
