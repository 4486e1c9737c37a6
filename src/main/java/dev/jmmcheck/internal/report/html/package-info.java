/**
 * What every page shares: markup in which text stays text, and a shell with light and dark styles.
 */
@NullMarked
package dev.jmmcheck.internal.report.html;

import org.jspecify.annotations.NullMarked;
