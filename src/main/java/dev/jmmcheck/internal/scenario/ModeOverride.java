package dev.jmmcheck.internal.scenario;

import dev.jmmcheck.internal.graph.Mode;

/**
 * Gives one access site another mode. An update keeps its atomicity, and a half that the mode does
 * not name is opaque. A fence made opaque orders nothing.
 *
 * @param className the binary name of the class that makes the call
 * @param methodName the method that makes the call
 * @param operation the method called, such as {@code setRelease}
 * @param ordinal which such call in that method, from 0, in bytecode order
 */
public record ModeOverride(
    String className, String methodName, String operation, int ordinal, Mode mode) {}
