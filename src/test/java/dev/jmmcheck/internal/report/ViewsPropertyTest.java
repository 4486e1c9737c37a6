package dev.jmmcheck.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.report.explain.ExplainedTrace;
import dev.jmmcheck.internal.report.page.TracePage;
import dev.jmmcheck.internal.report.source.Sources;
import dev.jmmcheck.internal.trace.RandomTraces;
import dev.jmmcheck.internal.trace.Trace;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ViewsPropertyTest {
  private static final Pattern TAG = Pattern.compile("</?[a-z0-9]+( [a-z-]+=\"[^\"<>]*\")*>");

  @Property(seed = "6", tries = 60)
  void aPageHasNoMarkupButOurs(@ForAll long seed) {
    String page = TracePage.of(RandomTraces.of(seed), new Sources(List.of()), false).markup();
    String main = page.substring(page.indexOf("<main>"), page.indexOf("</main>"));
    assertThat(main.contains("script>")).isFalse();
    assertThat(
            Pattern.compile("[<>\"\\p{Cc}\\p{Cf}\\p{Cs}]")
                .matcher(TAG.matcher(main).replaceAll(""))
                .find())
        .isFalse();
  }

  @Property(seed = "7", tries = 60)
  void steppingPrintsOnlyPrintableText(@ForAll long seed) throws IOException {
    Trace trace = RandomTraces.of(seed);
    String session =
        StepperTest.session(
            trace, "see", "n 3", "see", "run", "see", "b", "see 1", "all", "b 2", "see", "go 1",
            "why");
    assertThat(session.replace("step> ", "").lines())
        .allSatisfy(
            line ->
                assertThat(line)
                    .hasSizeLessThanOrEqualTo(100)
                    .doesNotContainPattern("[\\p{Cc}\\p{Cf}\\p{Cs}]"));
  }

  @Property(seed = "8", tries = 100)
  void theViolationAndItsStaleReadsAreNeverHidden(@ForAll long seed) {
    ExplainedTrace explained = ExplainedTrace.of(RandomTraces.of(seed));
    for (int id : explained.trace().violation().events()) {
      assertThat(explained.relevant().get(id)).isEqualTo(explained.steps().get(id));
    }
    if (!explained.explanation().isComplete()) {
      assertThat(explained.stale().last(Integer.MAX_VALUE))
          .allMatch(stale -> explained.relevant().get(stale.read()));
    }
  }
}
