/** What the engine takes from the JVM: raw memory, and stacks to run threads on. */
@NullMarked
package dev.jmmcheck.internal.runtime.jvm;

import org.jspecify.annotations.NullMarked;
