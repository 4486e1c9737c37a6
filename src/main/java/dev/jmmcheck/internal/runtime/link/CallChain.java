package dev.jmmcheck.internal.runtime.link;

import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.List;

/** Shows under a refusal how the user's own line has led to it. */
public final class CallChain {
  /** Of a longer chain, this many calls are shown at each end. */
  private static final int ENDS = 8;

  private CallChain() {}

  /** The refusal with the calls that its thread was in, if those say more than its message. */
  public static Refusal addTo(Refusal refusal) {
    String chain = of(refusal.getStackTrace());
    return chain.isEmpty() ? refusal : new Refusal(refusal.getMessage() + chain, refusal);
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
