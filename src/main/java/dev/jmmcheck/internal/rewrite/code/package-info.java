/** Rewrites bytecode so that it calls the hooks. */
@NullMarked
package dev.jmmcheck.internal.rewrite.code;

import org.jspecify.annotations.NullMarked;
