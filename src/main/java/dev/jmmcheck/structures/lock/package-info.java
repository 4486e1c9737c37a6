/** Locks and other ways to take turns. All of them wait by spinning. */
@NullMarked
package dev.jmmcheck.structures.lock;

import org.jspecify.annotations.NullMarked;
