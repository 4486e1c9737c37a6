package dev.jmmcheck.internal.report;

import static dev.jmmcheck.internal.graph.Mode.PLAIN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.report.page.TracePage;
import dev.jmmcheck.internal.report.source.Sources;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.History;
import dev.jmmcheck.internal.trace.RealTraces;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceBuilder;
import dev.jmmcheck.internal.trace.Violation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

@ExtendWith(Browser.Resolver.class)
class TracePageBrowserTest {
  private static final String ARROW = "e.classList[1] + ' ' + e.dataset.from + '>' + e.dataset.to";

  /** Whether both ends of every arrow touch their cards, and how many points cross any card. */
  private static final String ARROW_GEOMETRY =
      """
      const origin = document.querySelector('.wires').getBoundingClientRect();
      const box = (card) => card.getBoundingClientRect();
      const cards = [...document.querySelectorAll('.card')].map(box);
      const inside = (point, b, slack) => {
        const [x, y] = [point.x + origin.left, point.y + origin.top];
        return x > b.left - slack && x < b.right + slack && y > b.top - slack && y < b.bottom + slack;
      };
      let astray = 0, crossing = 0;
      for (const arrow of document.querySelectorAll('.wires .arrow')) {
        const line = arrow.querySelector('.line'), length = line.getTotalLength();
        const card = (id) => box(document.querySelector(`#event-${id} .card`));
        astray += !inside(line.getPointAtLength(0), card(arrow.dataset.from), 2);
        astray += !inside(line.getPointAtLength(length), card(arrow.dataset.to), 8);
        for (let at = 0; at < length; at += 25) {
          const point = line.getPointAtLength(at);
          crossing += cards.some((b) => inside(point, b, -1));
        }
      }
      return `${astray} astray, ${crossing} crossing`;
      """;

  @TempDir Path folder;

  private void open(Browser browser, Trace trace) {
    Path page = folder.resolve("trace.html");
    TracePage.of(trace, new Sources(List.of(folder)), false).write(page);
    browser.complaints();
    browser.open(page);
  }

  private static String current(Browser browser) {
    return browser.one(".step.current").getDomAttribute("data-id");
  }

  @Test
  void opensAtTheFailureAndSaysWhatIsMissing(Browser browser) throws IOException {
    Files.createDirectories(folder.resolve("demo"));
    Files.writeString(folder.resolve("demo/Example.java"), "\n\n  data.setOpaque(42);\n");
    open(browser, SampleTraces.messagePassing());

    assertThat(browser.each(".lane", "e.textContent")).containsExactly("thread-1", "thread-2");
    assertThat(browser.text(".points"))
        .contains("Make event 7 a release")
        .doesNotContain("an acquire");
    assertThat(browser.text("#event-9 .culprit")).contains("reads 0 from data", "STALE");
    assertThat(browser.text("#event-7")).contains("NO RELEASE");
    assertThat(browser.text("#event-6 .source")).contains("data.setOpaque(42);", "Example.java:3");
    assertThat(browser.text(".now")).contains("thread-2 throws AssertionError");
    assertThat(browser.complaints()).isEmpty();
    assertThat(browser.run("return performance.getEntriesByType('resource').length")).isEqualTo(0L);
  }

  @Test
  void stepsWithTheKeyboard(Browser browser) {
    open(browser, SampleTraces.messagePassing());
    browser.press(Keys.HOME, Keys.ARROW_LEFT, Keys.ARROW_RIGHT);
    assertThat(current(browser)).isEqualTo("6");
    assertThat(browser.each(".wires .arrow", ARROW)).isEmpty();

    browser.press(Keys.ARROW_DOWN, Keys.ARROW_RIGHT);
    assertThat(current(browser)).isEqualTo("8");
    assertThat(browser.text(".position")).isEqualTo("step 4 of 6");
    assertThat(browser.each(".wires .arrow", ARROW)).containsExactly("weak-link 7>8");
    assertThat(browser.text(".sight .uncertain")).contains("data", "0 (initial) or 42 (event 6)");

    browser.press(Keys.END, Keys.ARROW_RIGHT, Keys.ARROW_UP);
    assertThat(browser.text(".now")).contains("It could also have seen 42 (event 6).");
    assertThat(browser.each(".wires .arrow", ARROW))
        .containsExactlyInAnyOrder("weak-link 7>8", "missed 6>9");

    browser.one(".points [data-goto='7']").click();
    assertThat(current(browser)).isEqualTo("7");
  }

  @Test
  void hiddenEventsAreOneKeyOrClickAway(Browser browser) {
    open(browser, SampleTraces.messagePassing());
    assertThat(browser.each(".minor", "e.id")).isEmpty();
    browser.press("a", Keys.HOME, Keys.ARROW_RIGHT);
    assertThat(browser.each(".minor", "e.id")).containsExactly("event-3", "event-4", "event-5");
    assertThat(current(browser)).isEqualTo("3");

    browser.press("a");
    assertThat(current(browser)).isEqualTo("1");
    browser.one(".fold button").click();
    assertThat(browser.each(".minor", "e.id")).hasSize(3);
    assertThat(browser.run(ARROW_GEOMETRY)).isEqualTo("0 astray, 0 crossing");
  }

  @Test
  void staysReadableWithFourThreadsAndTwoHundredEvents(Browser browser) {
    open(browser, SampleTraces.relay());
    assertThat(browser.each(".card", "e.parentNode.dataset.id"))
        .containsExactly("206", "207", "208", "209");
    assertThat(browser.each(".culprit .mark", "e.textContent")).containsExactly("race", "race");

    browser.press("a");
    assertThat(browser.each(".card", "e.scrollWidth <= e.clientWidth"))
        .hasSize(206)
        .containsOnly("true");
    assertThat(browser.each(".wires .synchronizes", ARROW))
        .hasSize(50)
        .contains("synchronizes 7>8");
    assertThat(browser.each(".wires .reads-from", ARROW)).hasSize(51).contains("reads-from 6>9");
    assertThat(browser.each(".wires .race", ARROW)).containsExactly("race 206>209");
    assertThat(browser.run(ARROW_GEOMETRY)).isEqualTo("0 astray, 0 crossing");
    assertThat(browser.run("return document.documentElement.scrollWidth <= innerWidth"))
        .isEqualTo(true);
    String inView =
        "e.getBoundingClientRect().top >= document.querySelector('.head').getBoundingClientRect().bottom && e.getBoundingClientRect().bottom <= document.querySelector('.dock').getBoundingClientRect().top";
    for (Keys key : List.of(Keys.HOME, Keys.END)) {
      browser.press(key);
      assertThat(browser.each(".step.current", inView)).containsExactly("true");
    }
  }

  @Test
  void isLightOrDarkAndNeedsNoColour(Browser browser) {
    open(browser, SampleTraces.relay());
    browser.press("a");
    String look =
        "(s => s.strokeWidth + s.strokeDasharray)(getComputedStyle(e.querySelector('.line')))";
    assertThat(browser.each(".legend .arrow", look)).hasSize(4).doesNotHaveDuplicates();

    String colours = "getComputedStyle(e).backgroundColor + ' ' + getComputedStyle(e).color";
    List<String> before = browser.each("body", colours);
    browser.run("document.getElementById('theme').click()");
    assertThat(List.of(before.get(0), browser.each("body", colours).get(0)))
        .containsExactlyInAnyOrder(
            "rgb(255, 255, 255) rgb(27, 31, 39)", "rgb(20, 23, 28) rgb(230, 233, 238)");
  }

  @Test
  void hostileTextStaysText(Browser browser) throws IOException {
    String evil = "</template></script><img src=x onerror=a=1>\"'&lt;{}<!--";
    String name = "\"><b id=evil>";
    Files.writeString(folder.resolve("Evil.java"), evil);
    var trace =
        new TraceBuilder().of(new Scenario(name, name, List.of(name)), Semantics.DEFAULT).at(0, 1);
    trace.start(name);
    trace.start("</title>\u202e");
    trace.at(1, new SourceLine("Evil", name, "Evil.java", 1)).write(name, PLAIN, evil, evil);
    trace.at(2, new SourceLine(name, name, name, 1)).read(name, PLAIN, evil, null);
    open(browser, trace.fail(evil));
    browser.press(Keys.ARROW_LEFT);

    assertThat(browser.each(".lane", "e.textContent")).containsExactly(name, "</title>\\u202e#2");
    assertThat(browser.text(".message")).isEqualTo(evil);
    assertThat(browser.text("#event-2 .card")).contains("writes " + evil + " to " + evil);
    assertThat(browser.each("#event-2 .source code", "e.textContent")).containsExactly(evil);
    assertThat(browser.text(".now")).contains("reads 0 from " + evil);
    assertThat(browser.run("return document.querySelectorAll('img, #evil, script').length"))
        .isEqualTo(1L);
    assertThat(browser.complaints()).isEmpty();
  }

  @Test
  void showsTheHistoryOfAStructureThatIsNotLinearizable(Browser browser) {
    Trace events = SampleTraces.messagePassing();
    var history =
        new History(
            List.of(
                new History.Call(1, "put(<b>)", "", List.of(), 3, 7),
                new History.Call(2, "get()", "0", List.of(0), 8, 9)),
            List.of("After #1, #2 must give <b>."));
    var violation =
        new Violation(
            Violation.Kind.NOT_LINEARIZABLE,
            "no order fits",
            List.of(),
            List.of(),
            List.of(),
            history);
    open(
        browser,
        new Trace(
            events.scenario(), events.semantics(), violation, events.threads(), events.events()));

    assertThat(browser.each(".history .card", "e.textContent"))
        .containsExactly("put(<b>)", "get() -> 0 after #1");
    assertThat(browser.text(".history dd")).isEqualTo("After #1, #2 must give <b>.");
    assertThat(browser.text("#event-8 .call")).isEqualTo("#2");
    browser.one(".history a").click();
    assertThat(browser.text(".step.current")).contains("writes 1 to scratch");
  }

  @Test
  void aWaitEndsInAStepOfItsOwn(Browser browser) {
    open(browser, RealTraces.of("plainFlag"));
    assertThat(browser.text(".step.current")).contains("LIVELOCK");
    assertThat(browser.text(".sight")).contains("If thread-2 reads now", "false (initial) or true");
    assertThat(browser.each(".wires .arrow", "e.classList[1]")).containsExactly("missed");
  }

  @Test
  void arrowsFollowWhenTheCurrentRowShowsALongLine(Browser browser) throws IOException {
    Files.writeString(folder.resolve("Example.java"), ("word ".repeat(38) + "\n").repeat(7));
    Path page = folder.resolve("long.html");
    TracePage.of(
            SampleTraces.messagePassing(),
            new Sources(List.of(folder.resolve("Example.java"))),
            false)
        .write(page);
    browser.open(page);
    browser.press(Keys.ARROW_LEFT);
    assertThat(browser.each(".current .source code", "e.offsetHeight > 40"))
        .containsExactly("true");
    assertThat(browser.run(ARROW_GEOMETRY)).isEqualTo("0 astray, 0 crossing");
  }
}
