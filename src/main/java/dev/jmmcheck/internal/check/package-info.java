/** One check from options to report: what Checker, the JUnit extension and the commands share. */
@NullMarked
package dev.jmmcheck.internal.check;

import org.jspecify.annotations.NullMarked;
