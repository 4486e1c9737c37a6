package dev.jmmcheck.internal.report.text;

import dev.jmmcheck.internal.report.explain.ExplainedTrace;
import dev.jmmcheck.internal.report.explain.Explanation;
import dev.jmmcheck.internal.report.wording.Wording;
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
    return of(trace, false);
  }

  /** The same, with every event if asked, and not just those that explain the failure. */
  public static String of(Trace trace, boolean everyEvent) {
    ExplainedTrace explained = ExplainedTrace.of(trace);
    return join(new Diagnosis(trace, explained.stale()).lines(), explained, everyEvent);
  }

  /** The same, headed by an explanation for someone who is new to the memory model. */
  public static String forLearners(Trace trace) {
    ExplainedTrace explained = ExplainedTrace.of(trace);
    return join(explain(explained), explained, false);
  }

  /** Printable text, wrapped to the page. */
  public static List<String> wrap(String text) {
    return Layout.paragraph("", text);
  }

  public static List<String> explain(ExplainedTrace explained) {
    List<String> lines = new ArrayList<>(Layout.item("", explained.explanation().title() + "."));
    for (String line : Wording.messageLines(explained.trace().violation())) {
      lines.addAll(Layout.item("  ", line));
    }
    for (Explanation.Point point : explained.explanation().points()) {
      lines.add("");
      lines.addAll(Layout.item("", point.heading() + ": " + point.text().text()));
    }
    return lines;
  }

  private static String join(List<String> head, ExplainedTrace explained, boolean everyEvent) {
    Trace trace = explained.trace();
    List<String> lines = new ArrayList<>(head);
    lines.add("");
    History history = trace.violation().history();
    if (history != null) {
      lines.addAll(HistoryTable.lines(trace, history));
      lines.add("");
    }
    lines.addAll(new Timeline(explained, everyEvent).lines());
    StringBuilder report = new StringBuilder();
    lines.forEach(line -> report.append(line.stripTrailing()).append('\n'));
    return report.toString();
  }
}
