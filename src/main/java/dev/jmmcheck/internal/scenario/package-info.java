/** What to check and under which options: the words that engines and front ends share. */
@NullMarked
package dev.jmmcheck.internal.scenario;

import org.jspecify.annotations.NullMarked;
