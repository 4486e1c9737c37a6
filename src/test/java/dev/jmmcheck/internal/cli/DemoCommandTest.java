package dev.jmmcheck.internal.cli;

import static dev.jmmcheck.internal.cli.Command.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.demo.Lesson;
import dev.jmmcheck.internal.report.Browser;
import dev.jmmcheck.internal.report.Golden;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.openqa.selenium.Keys;

class DemoCommandTest {
  @TempDir static Path traces;
  private static String[] lessons;

  @TempDir Path folder;

  @BeforeAll
  static void takeTheCourse() {
    lessons =
        run("demo", "all", "--traces", traces).exited(0).out().split("(?m)^(?=Lesson \\d+: )");
  }

  static Stream<Lesson> course() {
    return Lesson.ALL.stream();
  }

  /** The cells of each row of the outcome table, with single spaces. */
  private static List<String[]> table(String lesson) {
    return lesson
        .lines()
        .dropWhile(line -> !line.startsWith("outcome "))
        .skip(2)
        .takeWhile(line -> !line.isEmpty())
        .map(line -> line.replaceAll(" +", " ").split(" \\| "))
        .toList();
  }

  /** The expected cells, for sc, tso and jmm, are what the literature says of these programs. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
           1 | 1 | count = 1                  | YES YES YES | overwritten unseen
           2 | 2 | 2 inside the lock          | - YES YES   | Each thread writes and then reads
           3 | 2 | ready, data = 0            | - - YES     | does not release and the read does not acquire
           4 | 1 | never ends                 | YES YES YES | The compiler may read once
           5 | 3 | first 1, then 0            | - - YES     | had even seen the newer 1
           6 | 1 | size = 0                   | - - YES     | a release (a volatile field
           7 | 1 | the readers disagree       | - - YES     | No one order of the writes fits both
           8 | 3 | x = 0, y = 7; x = 7, y = 0 | - - YES     | or a release fence before it
           9 | 1 | never ends                 | - YES YES   | put a full fence between
          10 | 3 | takes null                 | - - YES     | But that write does not release, so
          11 | 1 | tasksRun = 1               | - - YES     | a release (the volatile getAndAdd,
          12 | 1 | close saves 0              | - - YES     | But the read does not acquire
          13 | 1 | took item 2                | - - YES     | This is called load buffering
          """)
  void teachesTheRightThing(int number, int good, String wrong, String models, String why) {
    String lesson = lessons[number - 1];
    List<String[]> rows = table(lesson);
    assertThat(rows.subList(0, good).stream().flatMap(row -> Stream.of(row).skip(1)))
        .containsOnly("yes yes yes");
    List<String[]> wrongRows = rows.subList(good, rows.size());
    assertThat(wrongRows)
        .extracting(row -> row[0])
        .containsExactly(
            Stream.of(wrong.split("; ")).map(text -> text + " (wrong)").toArray(String[]::new));
    for (String[] row : wrongRows) {
      assertThat(row[1]).isEqualTo(models);
      assertThat(Stream.of(row).skip(2)).containsOnly("- - -");
    }
    assertThat(lesson.replaceAll("\\s+", " ")).contains(why, "#repaired: verified under jmm");
    assertThat(lesson.replace(traces.toString(), "traces").lines())
        .allMatch(line -> line.length() <= 100);
  }

  @Test
  void printsALesson() throws IOException {
    Golden.assertMatches("lesson-3.txt", lessons[2].replace(traces.toString(), "traces"));
  }

  @ParameterizedTest
  @MethodSource("course")
  void theCommittedTraceIsFreshAndReplays(Lesson lesson) {
    Path committed = Path.of("traces", lesson.traceName());
    assertThat(committed)
        .as("renew it with: bin/jmmcheck demo all")
        .hasSameTextualContentAs(traces.resolve(lesson.traceName()));
    assertThat(run("replay", committed).exited(1).out())
        .startsWith(lesson.className() + "#broken: violated");
  }

  @Test
  void listsTheLessonsAndRefusesAnUnknownOne() {
    assertThat(run("demo").exited(0).out()).contains(" 1  lost-update", "12  reference-counting");
    run("demo", "14").refused("no lesson '14'", "1 to 13");
    assertThat(Stream.of("3", "03", "message-passing", "MessagePassing").map(Lesson::named))
        .containsOnly(Lesson.ALL.get(2));
  }

  @Test
  void aStudentCanCopyEditAndCheckALesson() throws IOException {
    run("demo", "3", "--copy", folder).exited(0);
    Path copy = folder.resolve("MessagePassing.java");
    assertThat(run("check", copy, "--traces", folder).exited(1).out())
        .contains("Data race on Broken.data");

    Files.writeString(copy, Files.readString(copy).replace("Opaque", "Volatile"));
    run("check", copy + "#broken", "--traces", folder).exited(0);
    run("demo", "3", "--copy", folder).refused("may hold your work");
    run("replay", "traces/lesson-03-message-passing.json", "-cp", copy)
        .refused("departed from the trace");
  }

  /** Which outcomes a machine shows is chance, but it must show none that the model forbids. */
  @Test
  void countsOutcomesOnRealThreads() {
    String lesson = run("demo", "lost-wakeup", "--real", "--traces", folder).exited(0).out();
    List<String[]> rows = table(lesson);
    assertThat(rows)
        .extracting(row -> row[0])
        .containsExactly("the job is done", "never ends (wrong)");
    assertThat(rows.get(0)[2]).matches("yes yes yes [1-9][0-9,]*");
    assertThat(rows.get(1)[1]).matches("- YES YES [01]");
    assertThat(rows.get(1)[2]).isEqualTo("- - - 0");
  }

  @Test
  @ExtendWith(Browser.Resolver.class)
  void writesASiteThatWorksInABrowser(Browser browser) {
    run("demo", "--html", folder).exited(0);
    browser.complaints();
    browser.open(folder.resolve("index.html"));
    assertThat(browser.each(".contents a", "e.href"))
        .hasSize(13)
        .allSatisfy(link -> assertThat(Path.of(URI.create(link))).exists());

    browser.one(".contents li:nth-child(2) a").click();
    browser.one("nav a:last-child").click();
    assertThat(browser.text("h1")).isEqualTo("3. Message passing");
    assertThat(browser.each(".version", "e.offsetTop"))
        .hasSize(2)
        .containsOnly(browser.each(".version", "e.offsetTop").get(0));
    assertThat(browser.each(".changed", "e.lastChild.data.trim()"))
        .containsExactly(
            "ready.setOpaque(1);",
            "if (ready.getOpaque() == 1) {",
            "ready.setRelease(1);",
            "if (ready.getAcquire() == 1) {");
    assertThat(browser.each(".outcomes tbody tr:last-child td", "e.textContent"))
        .containsExactly("never", "never", "possible", "never", "never", "never");
    assertThat(browser.each(".wires .arrow", "e.classList[1]"))
        .containsExactlyInAnyOrder("missed", "weak-link");
    browser.press(Keys.ARROW_LEFT);
    assertThat(browser.text(".step.current")).contains("int seen = data;");
    assertThat(browser.each("a[download]", "e.href"))
        .hasSize(2)
        .allSatisfy(link -> assertThat(Path.of(URI.create(link))).exists());
    assertThat(browser.complaints()).isEmpty();
  }
}
