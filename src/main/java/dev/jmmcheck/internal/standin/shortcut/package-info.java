/** Locks, pools and futures that wait without the JDK's queues. */
@NullMarked
package dev.jmmcheck.internal.standin.shortcut;

import org.jspecify.annotations.NullMarked;
