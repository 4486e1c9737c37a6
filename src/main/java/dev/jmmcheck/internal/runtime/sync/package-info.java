/** Starts and joins, monitors, waits, class initialisation and time. */
@NullMarked
package dev.jmmcheck.internal.runtime.sync;

import org.jspecify.annotations.NullMarked;
