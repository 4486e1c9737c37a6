package dev.jmmcheck.internal.report;

import dev.jmmcheck.internal.report.Narrator.Sight;
import dev.jmmcheck.internal.report.html.Html;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceLocation;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the trace page says of each step when it is the current one. Ask for them in order. */
final class StepDetails {
  /** Each step asks the model several questions, which for more would take too long. */
  private static final int MOST_EVENTS_ASKED_ABOUT = 1000;

  private static final int MOST_LOCATIONS = 6;

  private final Trace trace;
  private final Phrases say;
  private final Narrator narrator;
  private final boolean asksModel;
  private final Set<TraceLocation> withValues;

  /** The locations that the explanation speaks of. */
  private final Set<TraceLocation> involved = new LinkedHashSet<>();

  StepDetails(Story story) {
    trace = story.trace();
    say = new Phrases(trace);
    narrator = new Narrator(story);
    asksModel = trace.events().size() <= MOST_EVENTS_ASKED_ABOUT;
    withValues = new LinkedHashSet<>(narrator.locations());
    story.explanation().marks().keySet().forEach(id -> add(say.event(id).location(), involved));
  }

  /** For the row of the events from {@code id} up to {@code end}. */
  Html of(int id, int end, Prose action) {
    List<Prose> remarks = new ArrayList<>(narrator.remarks(id));
    if (asksModel) {
      remarks.addAll(narrator.alternatives(id));
    }
    Set<TraceLocation> first = new LinkedHashSet<>(involved);
    add(say.event(id).location(), first);
    return details(
        Prose.of("{} {}", say.thread(id), action), remarks, say.event(id).thread(), end, first);
  }

  /** For the row of the violation itself. */
  Html ofEnd(Prose headline) {
    int thread = trace.violation().threads().stream().findFirst().orElse(0);
    List<Prose> message =
        Wording.messageLines(trace.violation()).stream().map(Prose::words).toList();
    return details(headline, message, thread, trace.events().size(), involved);
  }

  private Html details(
      Prose headline, List<Prose> remarks, int thread, int count, Set<TraceLocation> first) {
    var html = new Html().open("div", "class", "told").element("strong", headline.html());
    html.element("p", Prose.join(" ", remarks).html()).close();
    if (!asksModel || withValues.isEmpty()) {
      return html;
    }
    html.open("div", "class", "sight")
        .element("strong", "If " + Wording.thread(trace, thread) + " reads now, it can get")
        .open("ul");
    List<Sight> sights =
        withValues.stream().map(location -> narrator.sight(thread, location, count)).toList();
    // Those that matter to the failure, then those in doubt, then the rest.
    Set<Sight> ordered = new LinkedHashSet<>();
    first.forEach(
        location ->
            sights.stream()
                .filter(sight -> sight.location().equals(location))
                .forEach(ordered::add));
    sights.stream().filter(sight -> !sight.certain()).forEach(ordered::add);
    ordered.addAll(sights);
    for (Sight sight : ordered.stream().limit(MOST_LOCATIONS).toList()) {
      html.open("li", "class", sight.certain() ? "certain" : "uncertain");
      html.element("code", Wording.name(sight.location().name()))
          .element("span", sight.values().html())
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
