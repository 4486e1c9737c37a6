/**
 * A bounded client's commutativity quotient: its classes, their layers, and the layer automaton.
 */
@NullMarked
package dev.jmmcheck.internal.quotient;

import org.jspecify.annotations.NullMarked;
