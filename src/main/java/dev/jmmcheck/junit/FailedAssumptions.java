package dev.jmmcheck.junit;

import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.scenario.JunitTypes;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.Violation;
import java.util.regex.Pattern;

/**
 * Decides what a failed JUnit assumption means for a check. To an engine it is a throwable like any
 * other, and ends the search. So it may skip the test only if there is no other thread or execution
 * whose failure it could hide.
 */
final class FailedAssumptions {
  /** The class of a throwable, or of one of its causes, in a violation's message. */
  private static final Pattern THROWN_CLASS =
      Pattern.compile("(?:\\A|\\ncaused by )([\\p{javaJavaIdentifierPart}.]+)");

  private FailedAssumptions() {}

  /**
   * Returns only if no failed assumption ended the search. Otherwise it throws the assumption's own
   * exception, which skips the test, or a refusal.
   */
  static void requireNone(Conclusion conclusion) {
    Trace trace = conclusion.findings().failure();
    if (trace == null || trace.violation().kind() != Violation.Kind.ASSERTION) {
      return;
    }
    if (conclusion.findings().thrown() instanceof RuntimeException thrown
        && JunitTypes.isFailedAssumption(thrown.getClass())
        && isOnlyExecution(trace)) {
      throw thrown;
    }
    // A throwable of a rewritten class arrives as a copy, so only the message has its class.
    if (THROWN_CLASS
        .matcher(trace.violation().message())
        .results()
        .anyMatch(name -> isFailedAssumption(name.group(1), conclusion.target().classes()))) {
      throw new Refusal(
          "a failed assumption ended the search, and could hide a failure of another thread or"
              + " execution. Make the assumption before any thread starts, or in a @BeforeAll"
              + " method.\n"
              + conclusion.report());
    }
  }

  /** The search branches only at events, and the setup's writes are not events of the search. */
  private static boolean isOnlyExecution(Trace trace) {
    return trace.events().stream().allMatch(TraceEvent::setup);
  }

  private static boolean isFailedAssumption(String className, ClassLoader classes) {
    try {
      return JunitTypes.isFailedAssumption(Class.forName(className, false, classes));
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
  }
}
