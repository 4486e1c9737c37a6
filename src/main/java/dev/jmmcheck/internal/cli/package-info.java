/** The command line. */
@NullMarked
package dev.jmmcheck.internal.cli;

import org.jspecify.annotations.NullMarked;
