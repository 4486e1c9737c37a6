package dev.jmmcheck.internal.report.page;

import dev.jmmcheck.internal.report.explain.ExplainedTrace;
import dev.jmmcheck.internal.report.explain.Explanation;
import dev.jmmcheck.internal.report.html.Html;
import dev.jmmcheck.internal.report.html.Page;
import dev.jmmcheck.internal.report.source.Sources;
import dev.jmmcheck.internal.report.wording.Wording;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.trace.History;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Trace;
import java.util.List;

/** Draws a failing execution: an explanation, a column per thread, and controls to step with. */
public final class TracePage {
  /** What a page with a {@link #section} needs. */
  public static final List<String> ASSETS = List.of("trace.css", "arrows.js", "stepping.js");

  private static final int OVERRIDES = 12;

  private TracePage() {}

  /** A page of its own, which starts with the hidden events shown if {@code everyEvent} is set. */
  public static Page of(Trace trace, Sources sources, boolean everyEvent) {
    ExplainedTrace explained = ExplainedTrace.of(trace);
    Scenario scenario = trace.scenario();
    String name =
        Wording.name(
                Wording.simpleName(scenario.className())
                    + "#"
                    + scenario.methodName()
                    + " "
                    + String.join(" ", scenario.arguments()))
            .strip();
    var body = new Html();
    body.element(
        "p",
        name + " \u00b7 one execution under " + Spelling.of(trace.semantics().model()),
        "class",
        "eyebrow");
    body.add(section(explained, sources, "h1", everyEvent));
    return new Page(explained.explanation().title(), body, ASSETS);
  }

  /** The same as a part of another page, which may have only one. */
  public static Html section(Trace trace, Sources sources) {
    return section(ExplainedTrace.of(trace), sources, "h3", false);
  }

  private static Html section(
      ExplainedTrace explained, Sources sources, String heading, boolean everyEvent) {
    var html =
        new Html()
            .open(
                "section",
                "class",
                everyEvent ? "trace all" : "trace",
                "data-alone",
                String.valueOf(heading.equals("h1")));
    html.element(heading, explained.explanation().title());
    html.open("div", "class", "message");
    Wording.messageLines(explained.trace().violation()).forEach(line -> html.element("div", line));
    explained.trace().semantics().overrides().stream()
        .limit(OVERRIDES)
        .forEach(override -> html.element("div", Wording.override(override)));
    html.close();
    History history = explained.trace().violation().history();
    if (history != null) {
      html.add(HistoryGrid.of(explained.trace(), history));
    }
    html.open("dl", "class", "points");
    for (Explanation.Point point : explained.explanation().points()) {
      html.open("div").element("dt", point.heading()).element("dd", point.text().html()).close();
    }
    html.close();
    html.open("details")
        .element("summary", "What do plain, opaque, release, acquire and volatile mean?")
        .add(ModeGlossary.html())
        .close();
    html.add(new TraceGrid(explained, sources).html());
    return html.add(dock(explained)).close();
  }

  /** Stays at the foot of the window. The script fills it in for the current step. */
  private static Html dock(ExplainedTrace explained) {
    var html = new Html().open("div", "class", "dock", "hidden", "");
    html.open("div", "class", "controls");
    button(html, "first", "Start", "Home");
    button(html, "back", "Back", "\u2190");
    button(html, "next", "Next", "\u2192");
    button(html, "failure", "Failure", "End");
    if (explained.hiddenCount() > 0) {
      button(html, "all", explained.hiddenCount() + " hidden events", "A");
    }
    html.element("span", "", "class", "position").element("ul", "", "class", "legend").close();
    return html.element("div", "", "class", "now", "aria-live", "polite").close();
  }

  private static void button(Html html, String action, String label, String key) {
    html.open("button", "type", "button", "data-action", action)
        .text(label)
        .element("kbd", key)
        .close();
  }
}
