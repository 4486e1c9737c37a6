/** The optimal search: each consistent execution graph exactly once. */
@NullMarked
package dev.jmmcheck.internal.search;

import org.jspecify.annotations.NullMarked;
