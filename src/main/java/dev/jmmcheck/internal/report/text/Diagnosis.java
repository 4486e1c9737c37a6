package dev.jmmcheck.internal.report.text;

import dev.jmmcheck.internal.report.analysis.Accesses;
import dev.jmmcheck.internal.report.analysis.BufferedLoad;
import dev.jmmcheck.internal.report.analysis.DependentLoads;
import dev.jmmcheck.internal.report.analysis.Patterns;
import dev.jmmcheck.internal.report.analysis.StaleReads;
import dev.jmmcheck.internal.report.analysis.StaleReads.StaleRead;
import dev.jmmcheck.internal.report.analysis.WeakLink;
import dev.jmmcheck.internal.report.wording.Wording;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceLocation;
import dev.jmmcheck.internal.trace.Violation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The head of a report: what went wrong, where, and which ordering was missing. */
final class Diagnosis {
  private static final String INDENT = "  ";
  private static final int MESSAGE_LINES = 30;
  private static final int MESSAGE_LINE_LENGTH = 1000;
  private static final int FRAMES = 8;
  private static final int EVENTS = 20;
  private static final int STALE_READS = 3;
  private static final Pattern INSTANCE = Pattern.compile("#\\d+|\\[(bytes )?[\\d.]+]");
  private static final Pattern SHELL_WORD = Pattern.compile("[\\p{L}\\p{N}_.]+");

  private final Trace trace;
  private final Violation violation;
  private final StaleReads stale;
  private final List<String> lines = new ArrayList<>();

  Diagnosis(Trace trace, StaleReads stale) {
    this.trace = trace;
    this.violation = trace.violation();
    this.stale = stale;
  }

  List<String> lines() {
    lines.clear();
    if (violation.kind() == Violation.Kind.DATA_RACE && violation.events().size() == 2) {
      int one = violation.events().get(0);
      int other = violation.events().get(1);
      race(Math.min(one, other), Math.max(one, other));
    } else {
      say(Wording.heading(trace) + ":");
      message();
      atMost(FRAMES, violation.thrownAt(), "frame", this::frame);
      atMost(EVENTS, violation.events(), "event", this::access);
      plainWait();
      staleReads();
    }
    BufferedLoad.allIn(trace).stream().limit(STALE_READS).forEach(this::bufferedLoad);
    if (!trace.timeOuts().isEmpty()) {
      lines.add("");
      Wording.timeOuts(trace).forEach(this::say);
    }
    return List.copyOf(lines);
  }

  /** Keeps the line breaks of an assertion library, but indents every line. */
  private void message() {
    atMost(
        MESSAGE_LINES,
        violation.message().strip().lines().toList(),
        "line",
        line -> {
          String printable = Spelling.brief(line.replace("\t", INDENT), MESSAGE_LINE_LENGTH);
          lines.addAll(Layout.paragraph(INDENT, printable));
        });
  }

  private void race(int earlier, int later) {
    TraceEvent event = trace.events().get(earlier);
    say("Data race on " + Wording.location(event) + ": neither access happens before the other.");
    access(earlier);
    access(later);
    missingOrder(earlier, later);
    TraceLocation location = event.location();
    // What a race does inside the JDK cannot be explored, so it cannot be allowed.
    if (location != null && !Accesses.isLibraryCall(event)) {
      lines.add("");
      say("If this race is intended, allow it and explore the values that it can give:");
      lines.addAll(Layout.item(INDENT, "--allow-race " + shellWord(field(location))));
    }
  }

  /**
   * Says why a loop of plain reads can wait although the table shows the write that it waits for.
   */
  private void plainWait() {
    if (new Patterns(trace).waitsOnPlainReads()) {
      say("A loop that waits on plain reads alone need never see another thread's write.");
      say("Make the field volatile, or read it with getOpaque or stronger.");
    }
  }

  private void staleReads() {
    List<StaleRead> reads = stale.last(STALE_READS);
    for (StaleRead read : reads) {
      lines.add("");
      say("Stale read of " + Wording.location(trace.events().get(read.read())) + ":");
      access(read.missed());
      access("yet ", read.read());
      missingOrder(read.missed(), read.read());
    }
    if (stale.count() > reads.size()) {
      lines.add("");
      say("The execution has " + Wording.count(stale.count(), "stale read") + " in all.");
    }
  }

  private void bufferedLoad(BufferedLoad load) {
    lines.add("");
    say("Load buffering: a read sees a write that comes after it.");
    access(load.read());
    access("later ", load.write());
    for (BufferedLoad.Pass pass : load.passes()) {
      if (!pass.kept()) {
        say("Nothing keeps this read before this write:");
        access(pass.read());
        access(pass.write());
      }
    }
    say("An acquire read, a release write or a fence between them would; advise finds the modes.");
  }

  private void missingOrder(int earlier, int later) {
    WeakLink.along(trace, earlier, later).forEach(this::weakLink);
    DependentLoads.referenceLoad(trace, earlier, later)
        .ifPresent(load -> say(Wording.dependentLoad(later, load)));
  }

  private void weakLink(WeakLink link) {
    String write = "this write does not release";
    String lack =
        link.lacksRelease()
            ? write + (link.lacksAcquire() ? " and this read does not acquire" : "")
            : "this read does not acquire";
    say("The threads communicate in between, but " + lack + ":");
    access(link.write());
    access(link.read());
  }

  private void access(int id) {
    access("", id);
  }

  private void access(String lead, int id) {
    lines.addAll(Layout.item(INDENT, lead + Wording.clause(trace, id)));
    SourceLine source = trace.events().get(id).source();
    if (source != null) {
      frame(source);
    }
  }

  private void frame(SourceLine source) {
    lines.addAll(Layout.item(INDENT + INDENT, Wording.frame(source, Layout.PAGE_WIDTH)));
  }

  private <T> void atMost(int limit, List<T> items, String noun, Consumer<T> printer) {
    items.stream().limit(limit).forEach(printer);
    if (items.size() > limit) {
      lines.add(INDENT + "... and " + Wording.count(items.size() - limit, "more " + noun));
    }
  }

  private void say(String text) {
    lines.addAll(Layout.paragraph("", text));
  }

  /** The name that stands for the field in every object, and for every element of an array. */
  private static String field(TraceLocation location) {
    return Spelling.brief(INSTANCE.matcher(location.name()).replaceAll(""), MESSAGE_LINE_LENGTH);
  }

  /** The option gets pasted into a shell, where the {@code $} of a nested class would expand. */
  private static String shellWord(String word) {
    return SHELL_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
