package dev.jmmcheck.internal.report.page;

import dev.jmmcheck.internal.report.explain.ExplainedTrace;
import dev.jmmcheck.internal.report.explain.StepExplainer;
import dev.jmmcheck.internal.report.explain.StepExplainer.VisibleValues;
import dev.jmmcheck.internal.report.html.Html;
import dev.jmmcheck.internal.report.wording.EventPhrases;
import dev.jmmcheck.internal.report.wording.RichText;
import dev.jmmcheck.internal.report.wording.Wording;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceLocation;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the trace page says of each step when it is the current one. Ask for them in order. */
final class StepDetails {
  /** Each step queries the memory model several times, which is too slow for a longer trace. */
  private static final int MOST_EVENTS_ASKED_ABOUT = 1000;

  private static final int MOST_LOCATIONS = 6;

  private final Trace trace;
  private final EventPhrases say;
  private final StepExplainer explainer;
  private final boolean asksModel;
  private final Set<TraceLocation> withValues;

  /** The locations that the explanation speaks of. */
  private final Set<TraceLocation> involved = new LinkedHashSet<>();

  StepDetails(ExplainedTrace explained) {
    trace = explained.trace();
    say = new EventPhrases(trace);
    explainer = new StepExplainer(explained);
    asksModel = trace.events().size() <= MOST_EVENTS_ASKED_ABOUT;
    withValues = new LinkedHashSet<>(explainer.locations());
    explained.explanation().marks().keySet().forEach(id -> add(say.event(id).location(), involved));
  }

  /** For the row of the events from {@code id} up to {@code end}. */
  Html of(int id, int end, RichText action) {
    List<RichText> remarks = new ArrayList<>(explainer.remarks(id));
    if (asksModel) {
      remarks.addAll(explainer.alternatives(id));
    }
    Set<TraceLocation> first = new LinkedHashSet<>(involved);
    add(say.event(id).location(), first);
    return details(
        RichText.of("{} {}", say.thread(id), action), remarks, say.event(id).thread(), end, first);
  }

  /** For the row of the violation itself. */
  Html ofEnd(RichText headline) {
    int thread = trace.violation().threads().stream().findFirst().orElse(0);
    List<RichText> message =
        Wording.messageLines(trace.violation()).stream().map(RichText::words).toList();
    return details(headline, message, thread, trace.events().size(), involved);
  }

  private Html details(
      RichText headline, List<RichText> remarks, int thread, int count, Set<TraceLocation> first) {
    var html = new Html().open("div", "class", "told").element("strong", headline.html());
    html.element("p", RichText.join(" ", remarks).html()).close();
    if (!asksModel || withValues.isEmpty()) {
      return html;
    }
    html.open("div", "class", "sight")
        .element("strong", "If " + Wording.thread(trace, thread) + " reads now, it can get")
        .open("ul");
    List<VisibleValues> visibleValues =
        withValues.stream().map(location -> explainer.visible(thread, location, count)).toList();
    // First the locations of the failure, then those with several visible writes, then the rest.
    Set<VisibleValues> ordered = new LinkedHashSet<>();
    first.forEach(
        location ->
            visibleValues.stream()
                .filter(visible -> visible.location().equals(location))
                .forEach(ordered::add));
    visibleValues.stream().filter(visible -> !visible.certain()).forEach(ordered::add);
    ordered.addAll(visibleValues);
    for (VisibleValues visible : ordered.stream().limit(MOST_LOCATIONS).toList()) {
      html.open("li", "class", visible.certain() ? "certain" : "uncertain");
      html.element("code", Wording.name(visible.location().name()))
          .element("span", visible.values().html())
          .close();
    }
    return html.close().close();
  }

  private static void add(@Nullable TraceLocation location, Set<TraceLocation> locations) {
    if (location != null) {
      locations.add(location);
    }
  }
}
