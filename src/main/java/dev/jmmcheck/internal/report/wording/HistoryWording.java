package dev.jmmcheck.internal.report.wording;

import dev.jmmcheck.internal.trace.History;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.List;

/** Puts the calls of a history into words that are printable and of bounded length. */
public final class HistoryWording {
  private static final int TEXT_LENGTH = 80;
  private static final int REASON_LENGTH = 1000;

  private HistoryWording() {}

  /** Why no order fits, as printable sentences. */
  public static List<String> reasons(History history) {
    return history.reasons().stream().map(reason -> Spelling.brief(reason, REASON_LENGTH)).toList();
  }

  public static String text(History.Call call) {
    String result = call.result();
    String ending =
        result == null
            ? " (unfinished)"
            : result.isEmpty() ? "" : " -> " + Spelling.brief(result, TEXT_LENGTH);
    return Spelling.brief(call.text(), TEXT_LENGTH) + ending;
  }

  public static String events(History.Call call) {
    Integer first = call.firstEvent();
    if (first == null) {
      return "";
    }
    return first.equals(call.lastEvent())
        ? "event " + first
        : "events " + first + "-" + call.lastEvent();
  }
}
