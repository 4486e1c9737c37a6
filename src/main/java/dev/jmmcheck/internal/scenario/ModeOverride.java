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
    String className, String methodName, String operation, int ordinal, Mode mode) {
  /** The operation of an override that declares a field, named in place of the method, anew. */
  public static final String FIELD = "field";

  public boolean isOfField() {
    return operation.equals(FIELD);
  }

  /** Whether it is for this site, whatever its mode. */
  public boolean isOf(String otherClass, String otherMethod, String otherOperation, int number) {
    return ordinal == number
        && className.equals(otherClass)
        && methodName.equals(otherMethod)
        && operation.equals(otherOperation);
  }
}
