/** Programs with known execution counts, and the benchmark that times them. */
@NullMarked
package dev.jmmcheck.internal.catalogue.workload;

import org.jspecify.annotations.NullMarked;
