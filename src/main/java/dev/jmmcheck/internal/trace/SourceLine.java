package dev.jmmcheck.internal.trace;

/**
 * A place in the scenario's code.
 *
 * @param file the source file's name, with no folder
 * @param line from 1, or 0 if the class has no line numbers
 */
public record SourceLine(String className, String methodName, String file, int line) {
  @Override
  public String toString() {
    return line > 0 ? file + ":" + line : file;
  }
}
