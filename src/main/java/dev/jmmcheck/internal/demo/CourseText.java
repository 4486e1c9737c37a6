package dev.jmmcheck.internal.demo;

import dev.jmmcheck.internal.demo.CheckedLesson.Result;
import dev.jmmcheck.internal.demo.Outline.Version;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.report.text.TextReport;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The course for a terminal. */
public final class CourseText {
  private static final int MODEL_WIDTH = 5;
  private static final int COUNT_WIDTH = 11;

  private final List<String> lines = new ArrayList<>();

  private CourseText() {}

  public static String contents() {
    var text = new CourseText();
    text.paragraph(Glossary.INTRODUCTION);
    for (Lesson lesson : Lesson.ALL) {
      text.lines.add(
          String.format(
              Locale.ROOT,
              "%2d  %-22s  %s",
              lesson.number(),
              lesson.name(),
              Outline.of(lesson).title()));
    }
    text.lines.add("");
    text.lines.add(
        "Take one with 'jmmcheck demo 3', or write them all as pages with 'jmmcheck demo --html DIR'.");
    return String.join("\n", text.lines);
  }

  /** A whole lesson, whose trace is saved in the file that a shell knows by {@code trace}. */
  public static String of(CheckedLesson checked, String trace) {
    var text = new CourseText();
    Outline outline = checked.outline();
    text.heading("Lesson " + checked.lesson().number() + ": " + outline.title(), "=");
    text.paragraph(outline.idea());
    outline.paragraphs().forEach(text::paragraph);
    outline.versions().forEach(version -> text.listing(version, outline.counterpartOf(version)));
    text.heading("Outcomes", "-");
    text.table(checked);
    text.heading("How the broken version fails", "-");
    text.lines.add(TextReport.forLearners(checked.failure()));
    text.heading("The repair", "-");
    checked.repairs().forEach(repair -> text.lines.add(repair.verdict().headline()));
    text.lines.add("");
    text.heading("Try it", "-");
    text.lines.add("  jmmcheck replay " + trace + " --step");
    text.lines.add("  jmmcheck demo " + checked.lesson().number() + " --copy .");
    checked.commands().forEach(command -> text.lines.add("  " + command));
    return String.join("\n", text.lines);
  }

  private void listing(Version version, Version other) {
    heading(version.name(), "-");
    paragraph(version.note());
    for (int i = 0; i < version.lines().size(); i++) {
      lines.add(
          String.format(
                  Locale.ROOT,
                  "%s%3d  %s",
                  version.differsAt(i, other) ? ">" : " ",
                  version.firstLine() + i,
                  version.lines().get(i))
              .stripTrailing());
    }
    lines.add("");
  }

  private void table(CheckedLesson checked) {
    paragraph(Glossary.TABLE);
    boolean real = checked.ranOnRealThreads();
    int width =
        checked.outcomes().stream().mapToInt(outcome -> label(outcome).length()).max().orElse(1);
    int group = CheckedLesson.MODELS.size() * MODEL_WIDTH + (real ? COUNT_WIDTH : 0) - 2;
    row(
        checked,
        width,
        "",
        result -> String.format(Locale.ROOT, "%-" + group + "s", result.version().method()));
    row(checked, width, "outcome", result -> cells(Spelling::of, real ? "here" : ""));
    lines.add("-".repeat(width) + ("-+-" + "-".repeat(group)).repeat(checked.results().size()));
    for (Outcome outcome : checked.outcomes()) {
      String yes = outcome.wrong() ? "YES" : "yes";
      row(
          checked,
          width,
          label(outcome),
          result ->
              cells(
                  model -> result.allows(model, outcome) ? yes : "-",
                  real
                      ? String.format(Locale.ROOT, "%,d", result.real().getOrDefault(outcome, 0L))
                      : ""));
    }
    lines.add("");
    CheckedLesson.MODELS.forEach(
        model ->
            lines.add(
                String.format(
                    Locale.ROOT, "%-4s %s", Spelling.of(model) + ":", Glossary.of(model))));
    lines.add("");
    if (real) {
      paragraph(Glossary.REAL);
    }
  }

  private void row(CheckedLesson checked, int width, String label, Function<Result, String> cells) {
    var line =
        new StringBuilder(
            String.format(Locale.ROOT, "%-" + Math.max(width, "outcome".length()) + "s", label));
    checked.results().forEach(result -> line.append(" | ").append(cells.apply(result)));
    lines.add(line.toString().stripTrailing());
  }

  private static String cells(Function<MemoryModel, String> cell, String count) {
    List<String> cells =
        CheckedLesson.MODELS.stream()
            .map(model -> String.format(Locale.ROOT, "%-3s", cell.apply(model)))
            .toList();
    return String.join("  ", cells)
        + (count.isEmpty() ? "" : String.format(Locale.ROOT, "%" + COUNT_WIDTH + "s", count));
  }

  private static String label(Outcome outcome) {
    return outcome.text() + (outcome.wrong() ? " (wrong)" : "");
  }

  private void heading(String heading, String rule) {
    lines.addAll(List.of(heading, rule.repeat(heading.length()), ""));
  }

  private void paragraph(String text) {
    lines.addAll(TextReport.wrap(text));
    lines.add("");
  }
}
