/** Keeps rewritten classes, in memory and on disk, for later checks. */
@NullMarked
package dev.jmmcheck.internal.rewrite.cache;

import org.jspecify.annotations.NullMarked;
