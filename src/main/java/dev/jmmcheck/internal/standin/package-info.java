/**
 * Ordinary Java that takes the place of classes and methods which the engine cannot run as they
 * are. These classes are only ever loaded rewritten, as part of a scenario.
 */
@NullMarked
package dev.jmmcheck.internal.standin;

import org.jspecify.annotations.NullMarked;
