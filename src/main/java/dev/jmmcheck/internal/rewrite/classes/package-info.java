/** Outlines of classes, and what becomes of each class that a scenario names. */
@NullMarked
package dev.jmmcheck.internal.rewrite.classes;

import org.jspecify.annotations.NullMarked;
