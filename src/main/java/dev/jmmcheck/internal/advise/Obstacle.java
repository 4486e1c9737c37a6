package dev.jmmcheck.internal.advise;

import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.graph.Mode;

/**
 * Why a weaker mode is not advised.
 *
 * @param detail the violation's message, the new outcome or note, or the limit; else empty
 * @param fineAlone whether it would be advised if nothing else were changed
 * @param check the check with that mode
 */
public record Obstacle(
    Mode mode, Reason reason, String detail, boolean fineAlone, Conclusion check) {
  /** The kinds of obstacle. With all but the first two, the scenario still verifies. */
  public enum Reason {
    VIOLATION,
    UNDECIDED,
    LOAD_BUFFERING,
    NEW_OUTCOME,
    /** It would rely on more than Java promises of a long, a narrow fence or park. */
    NEW_NOTE,
    /** A race on an access made plain would not be reported. */
    ALLOWED_RACE,
    NO_SUCH_METHOD
  }

  /** The reason in a line. */
  public String text() {
    return Wording.reason(this);
  }
}
