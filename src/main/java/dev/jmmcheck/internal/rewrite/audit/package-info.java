/**
 * What has been audited of the JDK's and the test libraries' methods that cannot simply be
 * interpreted.
 */
@NullMarked
package dev.jmmcheck.internal.rewrite.audit;

import org.jspecify.annotations.NullMarked;
