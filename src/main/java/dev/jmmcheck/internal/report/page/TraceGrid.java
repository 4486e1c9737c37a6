package dev.jmmcheck.internal.report.page;

import static java.util.Objects.requireNonNullElse;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.report.analysis.Accesses;
import dev.jmmcheck.internal.report.explain.Excerpt;
import dev.jmmcheck.internal.report.explain.ExplainedTrace;
import dev.jmmcheck.internal.report.explain.Explanation;
import dev.jmmcheck.internal.report.explain.Explanation.Arrow;
import dev.jmmcheck.internal.report.explain.Explanation.Relation;
import dev.jmmcheck.internal.report.explain.StartsAndJoins;
import dev.jmmcheck.internal.report.html.Html;
import dev.jmmcheck.internal.report.source.Sources;
import dev.jmmcheck.internal.report.wording.EventPhrases;
import dev.jmmcheck.internal.report.wording.RichText;
import dev.jmmcheck.internal.report.wording.Wording;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.Violation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The events of the trace page, a row each in their thread's lane, and the arrows between them. */
final class TraceGrid {
  /** A browser copes with this many rows. A longer trace is cut as the text report is. */
  private static final int MOST_ROWS = 3000;

  private static final int MOST_SETUP_VALUES = 12;
  private static final int SOURCE_LENGTH = 200;

  private final ExplainedTrace explained;
  private final Trace trace;
  private final EventPhrases say;
  private final Sources sources;
  private final StepDetails details;
  private final BitSet drawn;
  private final List<Integer> lanes;
  private final boolean mainHasLane;
  private final Html html = new Html();

  TraceGrid(ExplainedTrace explained, Sources sources) {
    this.explained = explained;
    this.sources = sources;
    trace = explained.trace();
    say = new EventPhrases(trace);
    details = new StepDetails(explained);
    mainHasLane = StartsAndJoins.mainRunsBesideOthers(trace);
    if (explained.steps().cardinality() <= MOST_ROWS) {
      drawn = explained.steps();
    } else {
      drawn =
          explained.relevant().cardinality() <= MOST_ROWS
              ? explained.relevant()
              : Excerpt.of(explained);
    }
    Set<Integer> threads = new TreeSet<>();
    drawn.stream().filter(id -> !runsAcross(id)).forEach(id -> threads.add(say.event(id).thread()));
    if (thrower() != null) {
      threads.add(thrower());
    }
    if (!mainHasLane) {
      threads.remove(0);
    }
    lanes = List.copyOf(threads);
  }

  Html html() {
    html.open("div", "class", "grid", "style", "--lanes:" + Math.max(1, lanes.size()));
    html.open("div", "class", "row head").element("span", "event", "class", "id");
    lanes.forEach(thread -> html.element("span", Wording.thread(trace, thread), "class", "lane"));
    html.element("span", "source", "class", "source").close();
    html.open("ol", "class", "rows");
    setup();
    int next = 0;
    for (int id = drawn.nextSetBit(0); id >= 0; id = drawn.nextSetBit(next)) {
      leftOut(next, id);
      if (isMinor(id) && (id == 0 || !isMinor(id - 1))) {
        fold(id);
      }
      next = runsAcross(id) ? StartsAndJoins.endOfRun(trace, drawn, id) : id + 1;
      row(id, next);
    }
    leftOut(next, trace.events().size());
    throwRow();
    verdictRow();
    html.close();
    html.open("div", "class", "arrows", "hidden", "");
    arrows()
        .forEach(
            arrow ->
                html.element(
                    "i",
                    arrow.label(),
                    "data-relation",
                    Spelling.of(arrow.relation()),
                    "data-from",
                    String.valueOf(arrow.from()),
                    "data-to",
                    String.valueOf(arrow.to())));
    return html.close().close();
  }

  /** Whether the row spans all lanes, as a start or a join by the main thread does. */
  private boolean runsAcross(int id) {
    return say.event(id).thread() == 0 && say.event(id).otherThread() != null;
  }

  private @Nullable Integer thrower() {
    Violation violation = trace.violation();
    return violation.kind() == Violation.Kind.ASSERTION && !violation.threads().isEmpty()
        ? violation.threads().get(0)
        : null;
  }

  private void setup() {
    List<RichText> values = new ArrayList<>();
    for (int id = 0; id < trace.events().size(); id++) {
      if (say.event(id).setup() && say.event(id).value() != null) {
        values.add(RichText.of("{} = {}", say.location(id), say.written(id)));
      }
    }
    if (values.size() > MOST_SETUP_VALUES) {
      String more = (values.size() - MOST_SETUP_VALUES) + " more";
      values.subList(MOST_SETUP_VALUES, values.size()).clear();
      values.add(RichText.words(more));
    }
    if (!values.isEmpty()) {
      html.open("li", "class", "row")
          .element(
              "span",
              RichText.of("at first {}", RichText.join(", ", values)).html(),
              "class",
              "across")
          .close();
    }
  }

  private void leftOut(int from, int to) {
    int count = explained.steps().get(from, to).cardinality();
    if (count > 0) {
      html.open("li", "class", "row")
          .element(
              "span",
              Wording.count(count, "event") + " left out of this long trace",
              "class",
              "across")
          .close();
    }
  }

  private boolean isMinor(int id) {
    return drawn.get(id) && !explained.relevant().get(id);
  }

  /** Stands for the hidden events from this one on, and opens them. */
  private void fold(int first) {
    int count = 0;
    while (isMinor(first + count)) {
      count++;
    }
    html.open("li", "class", "row fold")
        .element("button", "+ " + count + " hidden", "type", "button")
        .close();
  }

  private void row(int id, int end) {
    TraceEvent event = say.event(id);
    String classes = "row step" + (isMinor(id) ? " minor" : "");
    html.open("li", "class", classes, "id", "event-" + id, "data-id", String.valueOf(id));
    html.element(
        "span", end == id + 1 ? String.valueOf(id) : id + "\u2013" + (end - 1), "class", "id");
    RichText action =
        runsAcross(id)
            ? RichText.words(StartsAndJoins.describeRun(trace, id, end))
            : say.action(id);
    if (runsAcross(id)) {
      html.element("span", RichText.of("{} {}", say.thread(id), action).html(), "class", "across");
    } else {
      card(id, action);
    }
    source(event.source());
    html.element("template", details.of(id, end, action)).close();
  }

  private void card(int id, RichText action) {
    TraceEvent event = say.event(id);
    Explanation explanation = explained.explanation();
    Set<String> marks = new LinkedHashSet<>(explanation.marks().getOrDefault(id, Set.of()));
    String role = explanation.isCulprit(id) ? " culprit" : marks.isEmpty() ? "" : " involved";
    if (explained.stale().missedBy(id) != null) {
      marks.add("stale");
    }
    openCard(event.thread(), role).add(HistoryGrid.badge(trace, id)).add(action.html());
    if (event.location() != null && !Accesses.isMonitor(event)) {
      html.text(" ")
          .element(
              "span",
              say.mode(id).html(),
              "class",
              "mode " + say.mode(id).text(),
              "title",
              ModeGlossary.meaning(requireNonNullElse(event.mode(), Mode.PLAIN)));
    }
    marks.forEach(mark -> html.text(" ").element("b", mark, "class", "mark"));
    html.close();
  }

  private Html openCard(int thread, String role) {
    if (!lanes.contains(thread)) {
      return html.open("span", "class", "card wide" + role)
          .text(Wording.thread(trace, thread) + " ");
    }
    return html.open(
        "span",
        "class",
        "card" + role,
        "style",
        "--lane:" + (lanes.indexOf(thread) + 2),
        "data-thread",
        Wording.thread(trace, thread));
  }

  private void throwRow() {
    Integer thread = thrower();
    if (thread != null) {
      Violation violation = trace.violation();
      html.open("li", "class", "row step", "data-id", String.valueOf(trace.events().size()));
      html.element("span", "!", "class", "id");
      openCard(thread, " culprit")
          .element("b", "throws", "class", "mark")
          .text(" ")
          .element("code", Wording.throwable(violation))
          .close();
      source(violation.thrownAt().isEmpty() ? null : violation.thrownAt().get(0));
      html.element(
              "template",
              details.ofEnd(
                  RichText.of(
                      "{} throws {}",
                      RichText.words(Wording.thread(trace, thread)),
                      RichText.code(Wording.throwable(violation)))))
          .close();
    }
  }

  /** A last step for the failures that no single event stands for. */
  private void verdictRow() {
    Violation.Kind kind = trace.violation().kind();
    if (kind != Violation.Kind.ASSERTION && kind != Violation.Kind.DATA_RACE) {
      String title = explained.explanation().title();
      html.open("li", "class", "row step", "data-id", String.valueOf(trace.events().size()));
      html.element("span", "!", "class", "id");
      html.open("span", "class", "card wide culprit").element("b", title, "class", "mark").close();
      html.element("template", details.ofEnd(RichText.words(title))).close();
    }
  }

  private void source(@Nullable SourceLine source) {
    String text = Spelling.brief(sources.text(source), SOURCE_LENGTH);
    html.open("span", "class", "source", "title", (Wording.source(source) + " " + text).strip());
    html.element("code", text).element("small", Wording.source(source)).close();
  }

  private List<Arrow> arrows() {
    List<Arrow> arrows = new ArrayList<>(explained.explanation().arrows());
    Set<List<Integer>> explainedReads = new LinkedHashSet<>();
    arrows.stream()
        .filter(
            arrow ->
                arrow.relation() == Relation.WEAK_LINK
                    || arrow.relation() == Relation.FROM_THE_FUTURE)
        .forEach(arrow -> explainedReads.add(List.of(arrow.from(), arrow.to())));
    for (int id = drawn.nextSetBit(0); id >= 0; id = drawn.nextSetBit(id + 1)) {
      TraceEvent event = say.event(id);
      for (int release : event.synchronizesWith()) {
        arrows.add(new Arrow(Relation.SYNCHRONIZES, release, id, ""));
      }
      Integer source = event.readsFrom();
      if (source != null
          && say.event(source).thread() != event.thread()
          && !Accesses.isLibraryCall(event)
          && !event.synchronizesWith().contains(source)
          && !explainedReads.contains(List.of(source, id))) {
        arrows.add(new Arrow(Relation.READS_FROM, source, id, ""));
      }
    }
    arrows.removeIf(arrow -> !isInLane(arrow.from()) || !isInLane(arrow.to()));
    return arrows;
  }

  private boolean isInLane(int id) {
    return drawn.get(id) && lanes.contains(say.event(id).thread());
  }
}
