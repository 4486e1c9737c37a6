package dev.jmmcheck.internal.report;

import static java.util.stream.Collectors.joining;

import dev.jmmcheck.internal.trace.History;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Trace;
import java.util.ArrayList;
import java.util.List;

/** The calls of an execution with a column per thread, and why no order of them fits. */
final class HistoryTable {
  private static final int TEXT_LENGTH = 80;
  private static final int REASON_LENGTH = 1000;

  private HistoryTable() {}

  static List<String> lines(Trace trace, History history) {
    List<Row> rows = new ArrayList<>();
    for (History.Call call : history.calls()) {
      String after = call.after().stream().map(History::nameOf).collect(joining(", "));
      List<String> notes = after.isEmpty() ? List.of() : List.of("after " + after);
      rows.add(
          new Row(History.nameOf(rows.size()), call.thread(), text(call), notes, events(call)));
    }
    List<String> lines =
        new ArrayList<>(Table.draw(rows, thread -> Wording.thread(trace, thread), "call", "trace"));
    if (!history.reasons().isEmpty()) {
      lines.add("");
    }
    reasons(history).forEach(reason -> lines.addAll(Layout.item("", reason)));
    return lines;
  }

  /** Why no order fits, as printable sentences. */
  static List<String> reasons(History history) {
    return history.reasons().stream().map(reason -> Spelling.brief(reason, REASON_LENGTH)).toList();
  }

  static String text(History.Call call) {
    String result = call.result();
    String ending =
        result == null
            ? " (unfinished)"
            : result.isEmpty() ? "" : " -> " + Spelling.brief(result, TEXT_LENGTH);
    return Spelling.brief(call.text(), TEXT_LENGTH) + ending;
  }

  static String events(History.Call call) {
    Integer first = call.firstEvent();
    if (first == null) {
      return "";
    }
    return first.equals(call.lastEvent())
        ? "event " + first
        : "events " + first + "-" + call.lastEvent();
  }
}
