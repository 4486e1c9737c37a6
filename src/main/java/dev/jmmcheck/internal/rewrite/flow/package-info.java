/** Control and data flow of a method. */
@NullMarked
package dev.jmmcheck.internal.rewrite.flow;

import org.jspecify.annotations.NullMarked;
