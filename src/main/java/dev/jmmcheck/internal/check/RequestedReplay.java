package dev.jmmcheck.internal.check;

import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.ScenarioMethods;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceFile;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The trace that the property {@code jmmcheck.replay} asks a test to run in place of its search.
 */
public record RequestedReplay(Path file, Trace trace) {
  private static final String PROPERTY = "jmmcheck.replay";

  /** An empty value asks for none, so that a build can pass the property on. */
  public static boolean isRequested() {
    return !System.getProperty(PROPERTY, "").isEmpty();
  }

  /**
   * Reads the trace, if one is asked for.
   *
   * @throws Refusal if it cannot be read
   */
  public static Optional<RequestedReplay> read() {
    if (!isRequested()) {
      return Optional.empty();
    }
    try {
      Path file = Path.of(System.getProperty(PROPERTY));
      return Optional.of(new RequestedReplay(file, TraceFile.read(file)));
    } catch (Refusal | InvalidPathException e) {
      throw new Refusal("-D" + PROPERTY + ": " + e.getMessage(), e);
    }
  }

  /** The Maven command that runs a saved execution in its own test. */
  public static String command(Scenario test, Path file) {
    return "mvn test -Dtest="
        + ReplayCommand.quote(
            List.of(test.className() + "#" + ScenarioMethods.simpleName(test.methodName())))
        + " -D"
        + PROPERTY
        + "="
        + ReplayCommand.quote(List.of(file.toString()));
  }

  public boolean isOf(Scenario scenario) {
    return trace.scenario().equals(scenario);
  }

  /** Runs it with no time limit, since someone may be stepping through it. */
  public Conclusion run(Target target, Options options) {
    try {
      return Conclusion.replay(target, options.withoutTimeout(), trace, file);
    } catch (Refusal e) {
      throw new Refusal(file + ": " + e.getMessage(), e);
    }
  }
}
