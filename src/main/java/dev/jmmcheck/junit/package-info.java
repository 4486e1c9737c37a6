/** Model checks as JUnit 5 tests. */
@NullMarked
package dev.jmmcheck.junit;

import org.jspecify.annotations.NullMarked;
