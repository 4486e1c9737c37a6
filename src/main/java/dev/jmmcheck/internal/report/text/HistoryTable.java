package dev.jmmcheck.internal.report.text;

import static java.util.stream.Collectors.joining;

import dev.jmmcheck.internal.report.wording.HistoryWording;
import dev.jmmcheck.internal.report.wording.Wording;
import dev.jmmcheck.internal.trace.History;
import dev.jmmcheck.internal.trace.Trace;
import java.util.ArrayList;
import java.util.List;

/** The calls of an execution with a column per thread, and why no order of them fits. */
final class HistoryTable {
  private HistoryTable() {}

  static List<String> lines(Trace trace, History history) {
    List<Row> rows = new ArrayList<>();
    for (History.Call call : history.calls()) {
      String after = call.after().stream().map(History::nameOf).collect(joining(", "));
      List<String> notes = after.isEmpty() ? List.of() : List.of("after " + after);
      rows.add(
          new Row(
              History.nameOf(rows.size()),
              call.thread(),
              HistoryWording.text(call),
              notes,
              HistoryWording.events(call)));
    }
    List<String> lines =
        new ArrayList<>(Table.draw(rows, thread -> Wording.thread(trace, thread), "call", "trace"));
    if (!history.reasons().isEmpty()) {
      lines.add("");
    }
    HistoryWording.reasons(history).forEach(reason -> lines.addAll(Layout.item("", reason)));
    return lines;
  }
}
