/** What {@code advise} and {@code quotient} watch of a search. */
@NullMarked
package dev.jmmcheck.internal.runtime.observe;

import org.jspecify.annotations.NullMarked;
