/** Puts the parts together for one run, and judges its end. */
@NullMarked
package dev.jmmcheck.internal.runtime.run;

import org.jspecify.annotations.NullMarked;
