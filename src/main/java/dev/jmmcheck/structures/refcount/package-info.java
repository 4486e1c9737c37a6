/** Reference counts, for resources that the garbage collector does not free. */
@NullMarked
package dev.jmmcheck.structures.refcount;

import org.jspecify.annotations.NullMarked;
