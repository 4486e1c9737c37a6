package dev.jmmcheck.internal.demo;

import dev.jmmcheck.internal.demo.CheckedLesson.Result;
import dev.jmmcheck.internal.demo.Outline.Version;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.report.html.Html;
import dev.jmmcheck.internal.report.html.Page;
import dev.jmmcheck.internal.report.page.ModeGlossary;
import dev.jmmcheck.internal.report.page.TracePage;
import dev.jmmcheck.internal.report.source.Sources;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.TraceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The course as a static site: an index, and for each lesson a page, its source and its trace. */
public final class CourseSite {
  private static final String TITLE = "The Java memory model, one bug at a time";
  private static final String INDEX = "index.html";
  private static final String STYLE = "course.css";

  private CourseSite() {}

  /**
   * Writes the site, and gives its front page.
   *
   * @throws Refusal if a file cannot be written
   */
  public static Path write(List<CheckedLesson> course, Path folder) {
    index(course).write(folder.resolve(INDEX));
    for (int i = 0; i < course.size(); i++) {
      Lesson lesson = course.get(i).lesson();
      page(course, i).write(folder.resolve(pageName(lesson)));
      TraceFile.write(course.get(i).failure(), folder.resolve(lesson.traceName()));
      // Not beside the pages, where it might replace a copy that a student has edited.
      Path source = folder.resolve(sourceName(lesson));
      try {
        Files.createDirectories(folder.resolve(lesson.stem()));
        Files.writeString(source, lesson.source());
      } catch (IOException e) {
        throw new Refusal(source + ": " + TextFiles.reason(e), e);
      }
    }
    return folder.resolve(INDEX);
  }

  private static Page index(List<CheckedLesson> course) {
    var html = new Html().element("p", "jmmcheck", "class", "eyebrow").element("h1", TITLE);
    html.open("div", "class", "prose").element("p", Glossary.INTRODUCTION).close();
    html.element("h2", "Lessons").open("ol", "class", "contents");
    for (CheckedLesson checked : course) {
      List<String> failing =
          CheckedLesson.MODELS.stream()
              .filter(
                  model ->
                      checked.outcomes().stream()
                          .anyMatch(
                              outcome ->
                                  outcome.wrong()
                                      && checked.results().get(0).allows(model, outcome)))
              .map(Spelling::of)
              .toList();
      html.open("li")
          .open("a", "href", pageName(checked.lesson()))
          .element("strong", title(checked));
      html.text(checked.outline().idea())
          .element("small", "Goes wrong under " + String.join(", ", failing))
          .close()
          .close();
    }
    html.close().element("h2", "Five ways to access a variable").add(ModeGlossary.html());
    html.element("h2", "Three models").add(models());
    return new Page(TITLE, html, List.of(STYLE));
  }

  private static Page page(List<CheckedLesson> course, int index) {
    CheckedLesson checked = course.get(index);
    Outline outline = checked.outline();
    var html = new Html().open("p", "class", "eyebrow").element("a", TITLE, "href", INDEX).close();
    html.element("h1", title(checked)).open("div", "class", "prose");
    html.open("p").element("strong", outline.idea()).close();
    outline.paragraphs().forEach(paragraph -> html.element("p", paragraph));
    html.close().element("h2", "The program").open("div", "class", "versions");
    outline.versions().forEach(version -> html.add(listing(version, outline)));
    html.close()
        .element("h2", "Outcomes")
        .element(
            "p",
            Glossary.TABLE + (checked.ranOnRealThreads() ? " " + Glossary.REAL : ""),
            "class",
            "note");
    html.element("div", table(checked), "class", "scrolls")
        .element("div", models(), "class", "note");
    html.element("h2", "How the broken version fails");
    html.add(TracePage.section(checked.failure(), new Sources(List.of())));
    html.element("h2", "The repair").open("ul", "class", "verdicts");
    checked
        .repairs()
        .forEach(repair -> html.element("li", "\u2713 " + repair.verdict().headline()));
    html.close().add(exercise(checked)).open("nav");
    html.add(link(course, index - 1, "\u2190 ", ""))
        .add(link(course, index + 1, "", " \u2192"))
        .close();
    List<String> assets = new ArrayList<>(TracePage.ASSETS);
    assets.add(STYLE);
    return new Page(title(checked), html, assets);
  }

  private static Html listing(Version version, Outline outline) {
    boolean broken = outline.versions().indexOf(version) == 0;
    var html = new Html().open("section", "class", broken ? "version broken" : "version");
    html.element("h3", (broken ? "\u2717 " : "\u2713 ") + version.name())
        .element("p", version.note());
    html.open("div", "class", "listing");
    for (int i = 0; i < version.lines().size(); i++) {
      boolean changed = version.differsAt(i, outline.counterpartOf(version));
      String number = (version.firstLine() + i) + (changed ? broken ? " -" : " +" : "");
      html.open("div", "class", changed ? "changed" : "same")
          .element("span", number)
          .text(version.lines().get(i))
          .close();
    }
    return html.close().close();
  }

  private static Html table(CheckedLesson checked) {
    List<String> columns =
        new ArrayList<>(CheckedLesson.MODELS.stream().map(Spelling::of).toList());
    if (checked.ranOnRealThreads()) {
      columns.add("here");
    }
    var html = new Html().open("table", "class", "outcomes").open("thead").open("tr");
    html.element("th", "Outcome", "rowspan", "2", "scope", "col");
    checked
        .results()
        .forEach(
            result ->
                html.element(
                    "th",
                    result.version().name(),
                    "class",
                    "first",
                    "colspan",
                    String.valueOf(columns.size())));
    html.close().open("tr");
    for (int i = 0; i < checked.results().size() * columns.size(); i++) {
      html.element(
          "th", columns.get(i % columns.size()), "class", i % columns.size() == 0 ? "first" : "");
    }
    html.close().close().open("tbody");
    for (Outcome outcome : checked.outcomes()) {
      html.open("tr").open("th", "scope", "row").element("code", outcome.text());
      if (outcome.wrong()) {
        html.element("b", "wrong", "class", "mark");
      }
      html.close();
      checked.results().forEach(result -> html.add(cells(result, outcome)));
      html.close();
    }
    return html.close().close();
  }

  private static Html cells(Result result, Outcome outcome) {
    var html = new Html();
    String occurs = outcome.wrong() ? "wrong" : "";
    for (MemoryModel model : CheckedLesson.MODELS) {
      boolean allowed = result.allows(model, outcome);
      String edge = model == CheckedLesson.MODELS.get(0) ? " first" : "";
      html.element(
          "td", allowed ? "possible" : "never", "class", (allowed ? occurs : "never") + edge);
    }
    if (!result.real().isEmpty()) {
      long count = result.real().getOrDefault(outcome, 0L);
      html.element(
          "td", String.format(Locale.ROOT, "%,d", count), "class", count > 0 ? occurs : "never");
    }
    return html;
  }

  private static Html exercise(CheckedLesson checked) {
    Lesson lesson = checked.lesson();
    var html = new Html().element("h2", "Try it").open("p").text("Save ");
    html.element("a", lesson.fileName(), "href", sourceName(lesson), "download", "");
    html.text(", change an access or two, and check it again. To step at a terminal, save ");
    html.element("a", "the trace", "href", lesson.traceName(), "download", "")
        .text(" too.")
        .close();
    html.open("div", "class", "commands");
    checked.commands().forEach(command -> html.element("div", command));
    return html.element("div", "jmmcheck replay " + lesson.traceName() + " --step").close();
  }

  private static Html models() {
    var html = new Html().open("dl", "class", "terms");
    CheckedLesson.MODELS.forEach(
        model -> html.element("dt", Spelling.of(model)).element("dd", Glossary.of(model)));
    return html.close();
  }

  private static Html link(List<CheckedLesson> course, int index, String before, String after) {
    if (index < 0 || index == course.size()) {
      return new Html().element("a", before + "All lessons" + after, "href", INDEX);
    }
    CheckedLesson checked = course.get(index);
    return new Html()
        .element("a", before + title(checked) + after, "href", pageName(checked.lesson()));
  }

  private static String title(CheckedLesson checked) {
    return checked.lesson().number() + ". " + checked.outline().title();
  }

  private static String pageName(Lesson lesson) {
    return lesson.stem() + ".html";
  }

  private static String sourceName(Lesson lesson) {
    return lesson.stem() + "/" + lesson.fileName();
  }
}
