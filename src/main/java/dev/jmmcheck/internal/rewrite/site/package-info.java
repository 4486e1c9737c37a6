/** What a place in rewritten code does: its access, mode and overrides. */
@NullMarked
package dev.jmmcheck.internal.rewrite.site;

import org.jspecify.annotations.NullMarked;
