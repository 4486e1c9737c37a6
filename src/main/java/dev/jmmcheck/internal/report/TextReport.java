package dev.jmmcheck.internal.report;

import dev.jmmcheck.internal.trace.History;
import dev.jmmcheck.internal.trace.Trace;
import java.util.ArrayList;
import java.util.List;

/** Explains a failing execution in plain text: what went wrong, then a column per thread. */
public final class TextReport {
  private TextReport() {}

  /**
   * The report. Every line fits 100 columns and ends in {@code \n}, and whatever the trace's
   * strings hold, there is no other control character.
   */
  public static String of(Trace trace) {
    StaleReads stale = new StaleReads(trace);
    List<String> lines = new ArrayList<>(new Diagnosis(trace, stale).lines());
    lines.add("");
    History history = trace.violation().history();
    if (history != null) {
      lines.addAll(HistoryTable.lines(trace, history));
      lines.add("");
    }
    lines.addAll(new Timeline(trace, stale).lines());
    StringBuilder report = new StringBuilder();
    lines.forEach(line -> report.append(line.stripTrailing()).append('\n'));
    return report.toString();
  }
}
