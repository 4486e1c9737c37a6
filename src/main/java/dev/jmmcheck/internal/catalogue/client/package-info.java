/** The scenarios that exercise the structures. Their arguments are sizes. */
@NullMarked
package dev.jmmcheck.internal.catalogue.client;

import org.jspecify.annotations.NullMarked;
