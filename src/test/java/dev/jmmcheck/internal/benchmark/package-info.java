/** Times whole processes of jmmcheck and its peers on the workloads; see docs/performance.md. */
@NullMarked
package dev.jmmcheck.internal.benchmark;

import org.jspecify.annotations.NullMarked;
