/** Stand-ins for the loggers of SLF4J and Log4j 2. They share nothing between threads. */
@NullMarked
package dev.jmmcheck.internal.standin.logging;

import org.jspecify.annotations.NullMarked;
