package dev.jmmcheck.internal.report.text;

import dev.jmmcheck.internal.report.explain.ExplainedTrace;
import dev.jmmcheck.internal.report.explain.StepExplainer;
import dev.jmmcheck.internal.report.source.Sources;
import dev.jmmcheck.internal.report.wording.Wording;
import dev.jmmcheck.internal.trace.History;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceLocation;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Walks through a trace at a terminal, one command a line. */
public final class Stepper {
  private static final String INDENT = "  ";
  private static final int START = -1;
  private static final int SOURCE_LENGTH = 200;
  private static final String HELP =
      """
        n, next [N]       go forwards; an empty line does the same
        b, back [N]       go backwards
        r, run            run to the violation
        g, go ID          go to an event, hidden or not
        s, see [THREAD]   what a thread can see of each location now
        w, why            explain the failure
        l, list           print the table of the execution
        a, all            show the hidden events, or hide them again
        q, quit
      """;

  private final ExplainedTrace explained;
  private final Trace trace;
  private final StepExplainer explainer;
  private final Sources sources;
  private final PrintStream out;
  private final int end;
  private boolean everyEvent;

  /** The event that has just run, or {@link #START}, or {@link #end} for the violation. */
  private int current = START;

  public Stepper(Trace trace, Sources sources, boolean everyEvent, PrintStream out) {
    this.trace = trace;
    this.sources = sources;
    this.everyEvent = everyEvent;
    this.out = out;
    explained = ExplainedTrace.of(trace);
    explainer = new StepExplainer(explained);
    end = trace.events().size();
  }

  /** Runs commands until one says to quit or the input ends. */
  public void run(BufferedReader in) throws IOException {
    say("", explained.explanation().title() + ", in " + extent() + ".");
    Wording.timeOuts(trace).forEach(sentence -> say("", sentence));
    out.print(HELP);
    String line;
    do {
      out.print("step> ");
      out.flush();
      line = in.readLine();
    } while (line != null && execute(line.strip()));
    out.println();
  }

  private boolean execute(String line) {
    String[] words = line.split("\\s+", 2);
    String argument = words.length > 1 ? words[1] : "";
    switch (words[0]) {
      case "", "n", "next" -> move(argument, true);
      case "b", "back" -> move(argument, false);
      case "r", "run" -> runToViolation();
      case "g", "go" -> go(argument);
      case "s", "see" -> printVisible(argument);
      case "w", "why" -> explain();
      case "l", "list" -> new Timeline(explained, everyEvent).lines().forEach(out::println);
      case "a", "all" -> {
        everyEvent = !everyEvent;
        say("", "Stepping through " + extent() + ".");
      }
      case "h", "help", "?" -> out.print(HELP);
      case "q", "quit", "exit" -> {
        return false;
      }
      default -> say("", "There is no command '" + Wording.name(words[0]) + "'; try help.");
    }
    return true;
  }

  private String extent() {
    int hidden = everyEvent ? 0 : explained.hiddenCount();
    return Wording.count(shown().cardinality(), "event")
        + (hidden == 0 ? "" : " (and " + hidden + " hidden)");
  }

  private BitSet shown() {
    return everyEvent ? explained.steps() : explained.relevant();
  }

  private void move(String argument, boolean forwards) {
    if (forwards && current == end) {
      say("", "The execution ends here; try back, see or why.");
      return;
    }
    int count = argument.isEmpty() ? 1 : number(argument);
    if (count < 1) {
      say("", "Give a number of steps, from 1.");
      return;
    }
    for (int i = 0; i < count && current != (forwards ? end : START); i++) {
      int next = forwards ? shown().nextSetBit(current + 1) : shown().previousSetBit(current - 1);
      current = forwards && next < 0 ? end : next;
    }
    printCurrent();
  }

  private void runToViolation() {
    int last = shown().length() - 1;
    if (current < last) {
      printEvent(last);
    }
    current = end;
    printCurrent();
  }

  private void go(String argument) {
    int id = number(argument);
    if (id < 0 || id >= end) {
      say("", "Give an event's id, from 0 to " + (end - 1) + ".");
    } else {
      current = id;
      printCurrent();
    }
  }

  private void printCurrent() {
    if (current == START) {
      say("", "At the start: nothing has run.");
    } else if (current == end) {
      say("", "At the violation.");
      explain();
    } else {
      printEvent(current);
    }
  }

  private void explain() {
    TextReport.explain(explained).forEach(out::println);
    History history = trace.violation().history();
    if (history != null) {
      out.println();
      HistoryTable.lines(trace, history).forEach(out::println);
    }
  }

  private void printEvent(int id) {
    TraceEvent event = trace.events().get(id);
    say(
        "",
        "event "
            + id
            + ", "
            + Wording.thread(trace, event.thread())
            + ": "
            + Wording.call(trace, event));
    printSource(event.source());
    explainer.remarks(id).forEach(remark -> say(INDENT, remark.text()));
    explainer.alternatives(id).forEach(remark -> say(INDENT, remark.text()));
  }

  private void printSource(@Nullable SourceLine source) {
    if (source != null) {
      say(
          INDENT,
          Wording.source(source) + "  " + Spelling.brief(sources.text(source), SOURCE_LENGTH));
    }
  }

  private void printVisible(String name) {
    int thread = name.isEmpty() ? currentThread() : threadNamed(name);
    int count = Math.min(current + 1, end);
    if (thread < 0) {
      List<String> names =
          IntStream.range(0, trace.threads().size())
              .mapToObj(each -> Wording.thread(trace, each))
              .toList();
      say("", "The threads are " + String.join(", ", names) + ".");
    } else if (thread != 0
        && trace.events().stream()
            .limit(count)
            .noneMatch(event -> Integer.valueOf(thread).equals(event.otherThread()))) {
      say("", Wording.thread(trace, thread) + " has not started.");
    } else {
      say("", "If " + Wording.thread(trace, thread) + " reads now, it can get:");
      for (TraceLocation location : explainer.locations()) {
        say(
            INDENT,
            Wording.name(location.name())
                + ": "
                + explainer.visible(thread, location, count).values().text());
      }
    }
  }

  private int currentThread() {
    List<Integer> failing = trace.violation().threads();
    if (current == end && !failing.isEmpty()) {
      return failing.get(failing.size() - 1);
    }
    int id = Math.min(current, end - 1);
    return id < 0 ? 0 : trace.events().get(id).thread();
  }

  private int threadNamed(String name) {
    return IntStream.range(0, trace.threads().size())
        .filter(thread -> Wording.thread(trace, thread).equals(name) || thread == number(name))
        .findFirst()
        .orElse(-1);
  }

  /** The number, or -1 if the text is none. */
  private static int number(String text) {
    return text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : -1;
  }

  private void say(String indent, String text) {
    Layout.item(indent, text).forEach(out::println);
  }
}
