package dev.jmmcheck.internal.report.page;

import static java.util.stream.Collectors.joining;

import dev.jmmcheck.internal.report.html.Html;
import dev.jmmcheck.internal.report.wording.HistoryWording;
import dev.jmmcheck.internal.report.wording.Wording;
import dev.jmmcheck.internal.trace.History;
import dev.jmmcheck.internal.trace.Trace;
import java.util.List;

/** {@link HistoryTable} for the trace page. Each call links to its events. */
final class HistoryGrid {
  private HistoryGrid() {}

  static Html of(Trace trace, History history) {
    List<Integer> lanes =
        history.calls().stream().map(History.Call::thread).distinct().sorted().toList();
    var html = new Html().open("div", "class", "history");
    html.open("div", "class", "grid", "style", "--lanes:" + Math.max(1, lanes.size()));
    html.open("div", "class", "row head").element("span", "call", "class", "id");
    lanes.forEach(thread -> html.element("span", Wording.thread(trace, thread), "class", "lane"));
    html.close().open("ol", "class", "rows");
    for (int index = 0; index < history.calls().size(); index++) {
      History.Call call = history.calls().get(index);
      html.open("li", "class", "row").element("span", History.nameOf(index), "class", "id");
      html.open("span", "class", "card", "style", "--lane:" + (lanes.indexOf(call.thread()) + 2));
      html.element("code", HistoryWording.text(call));
      if (!call.after().isEmpty()) {
        String after = call.after().stream().map(History::nameOf).collect(joining(", "));
        html.text(" ").element("span", "after " + after, "class", "after");
      }
      html.close().open("span", "class", "source");
      if (call.firstEvent() != null) {
        String first = String.valueOf(call.firstEvent());
        html.element(
            "a", HistoryWording.events(call), "href", "#event-" + first, "data-goto", first);
      }
      html.close().close();
    }
    html.close().close();
    if (!history.reasons().isEmpty()) {
      html.open("dl", "class", "points")
          .open("div")
          .element("dt", "Why no order of the calls fits");
      HistoryWording.reasons(history).forEach(reason -> html.element("dd", reason));
      html.close().close();
    }
    return html.close();
  }

  /** The name of the call that an event belongs to, or nothing. */
  static Html badge(Trace trace, int id) {
    History history = trace.violation().history();
    for (int index = 0; history != null && index < history.calls().size(); index++) {
      History.Call call = history.calls().get(index);
      Integer first = call.firstEvent();
      Integer last = call.lastEvent();
      if (first != null
          && last != null
          && first <= id
          && id <= last
          && call.thread() == trace.events().get(id).thread()) {
        return new Html()
            .element(
                "span", History.nameOf(index), "class", "call", "title", HistoryWording.text(call))
            .text(" ");
      }
    }
    return new Html();
  }
}
