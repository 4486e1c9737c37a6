/** Clients that name the states of the catalogue's objects, for their quotients. */
@NullMarked
package dev.jmmcheck.internal.catalogue.quotient;

import org.jspecify.annotations.NullMarked;
