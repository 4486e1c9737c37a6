package dev.jmmcheck.internal.runtime.link;

import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.List;
import java.util.regex.Pattern;

/** Shows under a refusal how the user's own line has led to it. */
public final class CallChain {
  /** Of a longer chain, this many calls are shown at each end. */
  private static final int ENDS = 8;

  /** A refusal's own remedy follows its reason, after a semicolon or a full stop. */
  private static final Pattern WITHOUT_REMEDY =
      Pattern.compile(".* cannot be checked: ((?![;.] |assert on).)*");

  private static final String GENERAL_REMEDY =
      "; keep this call out of the scenario, as with a small class of your own in its place";

  private CallChain() {}

  /** The refusal with what to do, and with the calls that its thread was in. */
  public static Refusal addTo(Refusal refusal) {
    String message = String.valueOf(refusal.getMessage());
    String more =
        (WITHOUT_REMEDY.matcher(message).matches() ? GENERAL_REMEDY : "")
            + of(refusal.getStackTrace());
    return more.isEmpty() ? refusal : new Refusal(message + more, refusal);
  }

  /** Each call on a line of its own, after a line end. */
  public static String of(StackTraceElement[] frames) {
    List<SourceLine> lines = SourceLines.ofUser(frames);
    var text = new StringBuilder();
    for (int i = 0; i < lines.size() && lines.size() > 1; i++) {
      SourceLine line = lines.get(i);
      if (i < ENDS || i >= lines.size() - ENDS) {
        String call = "%s.%s(%s)".formatted(line.className(), line.methodName(), line);
        text.append(i == 0 ? "\n  in " : "\n  called from ").append(Spelling.printable(call));
      } else if (i == ENDS) {
        text.append("\n  ... ").append(lines.size() - 2 * ENDS).append(" more");
      }
    }
    return text.toString();
  }
}
