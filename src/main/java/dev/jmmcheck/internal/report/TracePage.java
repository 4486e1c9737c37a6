package dev.jmmcheck.internal.report;

import dev.jmmcheck.internal.report.html.Html;
import dev.jmmcheck.internal.report.html.Page;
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
    Story story = Story.of(trace);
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
    body.add(section(story, sources, "h1", everyEvent));
    return new Page(story.explanation().title(), body, ASSETS);
  }

  /** The same as a part of another page, which may have only one. */
  public static Html section(Trace trace, Sources sources) {
    return section(Story.of(trace), sources, "h3", false);
  }

  private static Html section(Story story, Sources sources, String heading, boolean everyEvent) {
    var html =
        new Html()
            .open(
                "section",
                "class",
                everyEvent ? "trace all" : "trace",
                "data-alone",
                String.valueOf(heading.equals("h1")));
    html.element(heading, story.explanation().title());
    html.open("div", "class", "message");
    Wording.messageLines(story.trace().violation()).forEach(line -> html.element("div", line));
    story.trace().semantics().overrides().stream()
        .limit(OVERRIDES)
        .forEach(override -> html.element("div", Timeline.describe(override)));
    html.close();
    History history = story.trace().violation().history();
    if (history != null) {
      html.add(HistoryGrid.of(story.trace(), history));
    }
    html.open("dl", "class", "points");
    for (Explanation.Point point : story.explanation().points()) {
      html.open("div").element("dt", point.heading()).element("dd", point.text().html()).close();
    }
    html.close();
    html.open("details")
        .element("summary", "What do plain, opaque, release, acquire and volatile mean?")
        .add(Modes.glossary())
        .close();
    html.add(new TraceGrid(story, sources).html());
    return html.add(dock(story)).close();
  }

  /** Stays at the foot of the window. The script fills it in for the current step. */
  private static Html dock(Story story) {
    var html = new Html().open("div", "class", "dock", "hidden", "");
    html.open("div", "class", "controls");
    button(html, "first", "Start", "Home");
    button(html, "back", "Back", "\u2190");
    button(html, "next", "Next", "\u2192");
    button(html, "failure", "Failure", "End");
    if (story.hiddenCount() > 0) {
      button(html, "all", story.hiddenCount() + " hidden events", "A");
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
