package dev.jmmcheck.internal.report.text;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.jmmcheck.internal.report.analysis.Accesses;
import dev.jmmcheck.internal.report.analysis.StaleReads;
import dev.jmmcheck.internal.report.explain.Excerpt;
import dev.jmmcheck.internal.report.explain.ExplainedTrace;
import dev.jmmcheck.internal.report.explain.StartsAndJoins;
import dev.jmmcheck.internal.report.wording.Wording;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.TimeOut;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.Violation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The body of a report: the execution's steps in order, each with its remarks. */
final class Timeline {
  private static final int MAIN = 0;

  private final Trace trace;
  private final StaleReads stale;
  private final BitSet shown;
  private final BitSet relevant;
  private final int hidden;
  private final boolean mainHasColumn;

  Timeline(ExplainedTrace explained, boolean everyEvent) {
    this.trace = explained.trace();
    this.stale = explained.stale();
    this.shown = everyEvent ? explained.steps() : Excerpt.of(explained);
    this.relevant = explained.relevant();
    this.hidden = everyEvent ? 0 : explained.hiddenCount();
    this.mainHasColumn = StartsAndJoins.mainRunsBesideOthers(trace);
  }

  List<String> lines() {
    String model = Spelling.of(trace.semantics().model());
    List<String> lines = new ArrayList<>(List.of("The execution, under " + model + ":"));
    trace.semantics().overrides().stream()
        .limit(Wording.MOST_LISTED)
        .forEach(override -> lines.addAll(Layout.item("  ", Wording.override(override))));
    List<String> setup = setup();
    if (!setup.isEmpty()) {
      lines.addAll(Layout.item("  ", "At first " + Wording.list(setup) + "."));
    }
    List<Row> rows = rows();
    if (rows.isEmpty()) {
      lines.add("  It has no events.");
    } else {
      lines.add("");
      lines.addAll(Table.draw(rows, thread -> Wording.thread(trace, thread)));
    }
    if (hidden > 0) {
      lines.add("");
      lines.add(
          hidden + " events with no direct part in the failure are hidden; show --all lists them.");
    }
    return lines;
  }

  /** The setup writes to the locations that the shown events use. */
  private List<String> setup() {
    Set<?> used = shown.stream().mapToObj(id -> event(id).location()).collect(toSet());
    return trace.events().stream()
        .filter(event -> event.setup() && event.value() != null && used.contains(event.location()))
        .map(event -> Wording.location(event) + " = " + Wording.written(event))
        .toList();
  }

  private List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    int next = 0;
    Deque<TimeOut> timeOuts =
        new ArrayDeque<>(
            trace.timeOuts().stream().sorted(Comparator.comparingInt(TimeOut::after)).toList());
    for (int id = shown.nextSetBit(0); id >= 0; id = shown.nextSetBit(next)) {
      addGap(next, id, rows);
      addTimeOuts(timeOuts, id, rows);
      next = StartsAndJoins.endOfRun(trace, shown, id);
      rows.add(next == id + 1 ? step(id) : run(id, next));
    }
    addGap(next, trace.events().size(), rows);
    addTimeOuts(timeOuts, trace.events().size(), rows);
    Violation violation = trace.violation();
    if (violation.kind() == Violation.Kind.ASSERTION && !violation.threads().isEmpty()) {
      String source =
          violation.thrownAt().isEmpty() ? "" : Wording.source(violation.thrownAt().get(0));
      String text = ("THROWS " + Wording.throwable(violation)).strip();
      rows.add(row("!", violation.threads().get(0), text, List.of(), source));
    }
    return rows;
  }

  /** Adds those that come before an event, and a repeated one only once. */
  private void addTimeOuts(Deque<TimeOut> left, int id, List<Row> rows) {
    Set<Row> added = new LinkedHashSet<>();
    while (!left.isEmpty() && left.element().after() <= id) {
      TimeOut timeOut = left.remove();
      String source = Wording.source(timeOut.source());
      added.add(row("", timeOut.thread(), Wording.timeOut(timeOut), List.of(), source));
    }
    rows.addAll(added);
  }

  private void addGap(int from, int to, List<Row> rows) {
    int omitted = (int) IntStream.range(from, to).filter(relevant::get).count();
    if (omitted > 0) {
      String text = "... " + Wording.count(omitted, "event") + " omitted; see show --all ...";
      rows.add(new Row("", Row.ACROSS, text, List.of(), ""));
    }
  }

  private Row run(int from, int to) {
    TraceEvent first = event(from);
    String text = StartsAndJoins.describeRun(trace, from, to);
    String label = from + "-" + (to - 1);
    return row(label, first.thread(), text, List.of(), Wording.source(first.source()));
  }

  private Row step(int id) {
    TraceEvent event = event(id);
    List<String> notes = new ArrayList<>();
    boolean culprit = trace.violation().events().contains(id);
    if (culprit) {
      notes.add(part(id));
    }
    Integer missed = stale.missedBy(id);
    if (missed != null) {
      notes.add("STALE: misses " + Wording.written(event(missed)) + " of event " + missed);
    }
    Integer source = event.readsFrom();
    List<Integer> releases = event.synchronizesWith();
    boolean early = source != null && source > id;
    if (early) {
      notes.add("FROM THE FUTURE: reads event " + source);
    } else if (source != null
        && !releases.contains(source)
        && !event(source).setup()
        && !Accesses.isLibraryCall(event)
        && event(source).thread() != event.thread()) {
      notes.add((Accesses.isMonitor(event) ? "held since event " : "reads event ") + source);
    }
    if (!releases.isEmpty()) {
      notes.add(
          (releases.size() == 1 ? "acquires event " : "acquires events ")
              + Wording.list(releases.stream().map(String::valueOf).toList()));
    }
    String mark = culprit || early || missed != null ? "! " : "";
    String call = Wording.call(trace, event);
    return row(mark + id, event.thread(), call, notes, Wording.source(event.source()));
  }

  /** The part that an event named by the violation plays in it. */
  private String part(int id) {
    Violation violation = trace.violation();
    return switch (violation.kind()) {
      case DATA_RACE ->
          violation.events().stream()
              .filter(other -> other != id)
              .map(String::valueOf)
              .collect(joining(", ", "RACE with event ", ""));
      case DEADLOCK, LIVELOCK -> "WAITS for ever";
      case NOT_LOCK_FREE -> "WAITS";
      case ASSERTION, NOT_LINEARIZABLE -> "PART OF THE FAILURE";
    };
  }

  private Row row(String label, int thread, String text, List<String> notes, String source) {
    return thread == MAIN && !mainHasColumn
        ? new Row(label, Row.ACROSS, Wording.thread(trace, MAIN) + ": " + text, notes, source)
        : new Row(label, thread, text, notes, source);
  }

  private TraceEvent event(int id) {
    return trace.events().get(id);
  }
}
