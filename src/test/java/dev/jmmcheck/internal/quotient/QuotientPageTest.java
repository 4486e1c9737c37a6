package dev.jmmcheck.internal.quotient;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.report.Browser;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(Browser.Resolver.class)
class QuotientPageTest {
  private static final String OVERLAPS =
      """
      const boxes = [...document.querySelectorAll('#automaton rect')].map(e => e.getBBox());
      return boxes.flatMap((a, i) => boxes.slice(0, i).filter(b =>
          a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height
      )).length
      """;

  @TempDir Path folder;

  private void open(Quotient quotient, Browser browser) {
    QuotientPage.of(quotient).write(folder.resolve("quotient.html"));
    browser.open(folder.resolve("quotient.html"));
  }

  @Test
  void drawsEachStateAndArrowClearOfTheOthers(Browser browser) {
    open(Quotients.listed("ms-queue", "/PP,t/"), browser);
    assertThat(browser.each(".state", "e.textContent")).hasSize(4);
    assertThat(browser.text(".initial")).contains("head = tail", "poll only reads");
    assertThat(browser.each(".label", "e.textContent"))
        .hasSameSizeAs(browser.each(".arrow", "e.id"))
        .contains("L1 put writes Node.next");
    assertThat(browser.run(OVERLAPS)).isEqualTo(0L);
    assertThat(browser.text("#summary")).contains("not a proof");
    assertThat(browser.text("td.fails")).contains("compareAndSet");
    assertThat(browser.complaints()).isEmpty();
  }

  @Test
  void keepsUsersTextAsText(Browser browser) {
    open(Quotients.of(Quotients.client("hostile")), browser);
    assertThat(browser.each("img", "e.src")).isEmpty();
    assertThat(browser.each(".state", "e.textContent").get(1))
        .contains("</text><img src=x>", "&lt;");
    assertThat(browser.complaints()).isEmpty();
  }
}
