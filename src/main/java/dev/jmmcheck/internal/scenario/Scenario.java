package dev.jmmcheck.internal.scenario;

import java.util.List;

/**
 * A named method with string arguments.
 *
 * @param className the binary name of its class
 */
public record Scenario(String className, String methodName, List<String> arguments) {
  public Scenario {
    arguments = List.copyOf(arguments);
  }
}
