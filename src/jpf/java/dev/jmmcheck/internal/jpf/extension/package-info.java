/** The classes that extend JPF's. They ship as source, and are compiled against the user's JPF. */
@NullMarked
package dev.jmmcheck.internal.jpf.extension;

import org.jspecify.annotations.NullMarked;
