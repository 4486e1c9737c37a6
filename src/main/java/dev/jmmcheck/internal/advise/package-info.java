/** Advice on access modes, found by checking a scenario again with other modes. */
@NullMarked
package dev.jmmcheck.internal.advise;

import org.jspecify.annotations.NullMarked;
