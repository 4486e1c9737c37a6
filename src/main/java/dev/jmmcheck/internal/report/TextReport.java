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
    return of(trace, false);
  }

  /** The same, with every event if asked, and not just those that explain the failure. */
  public static String of(Trace trace, boolean everyEvent) {
    Story story = Story.of(trace);
    return join(new Diagnosis(trace, story.stale()).lines(), story, everyEvent);
  }

  /** The same, headed by an explanation for someone who is new to the memory model. */
  public static String forLearners(Trace trace) {
    Story story = Story.of(trace);
    return join(explain(story), story, false);
  }

  /** Printable text, wrapped to the page. */
  public static List<String> wrap(String text) {
    return Layout.paragraph("", text);
  }

  static List<String> explain(Story story) {
    List<String> lines = new ArrayList<>(Layout.item("", story.explanation().title() + "."));
    for (String line : Wording.messageLines(story.trace().violation())) {
      lines.addAll(Layout.item("  ", line));
    }
    for (Explanation.Point point : story.explanation().points()) {
      lines.add("");
      lines.addAll(Layout.item("", point.heading() + ": " + point.text().text()));
    }
    return lines;
  }

  private static String join(List<String> head, Story story, boolean everyEvent) {
    Trace trace = story.trace();
    List<String> lines = new ArrayList<>(head);
    lines.add("");
    History history = trace.violation().history();
    if (history != null) {
      lines.addAll(HistoryTable.lines(trace, history));
      lines.add("");
    }
    lines.addAll(new Timeline(story, everyEvent).lines());
    StringBuilder report = new StringBuilder();
    lines.forEach(line -> report.append(line.stripTrailing()).append('\n'));
    return report.toString();
  }
}
