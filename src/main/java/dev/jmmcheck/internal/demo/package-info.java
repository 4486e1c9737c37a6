/** The course. Its lessons are source files among the resources, compiled and checked on demand. */
@NullMarked
package dev.jmmcheck.internal.demo;

import org.jspecify.annotations.NullMarked;
