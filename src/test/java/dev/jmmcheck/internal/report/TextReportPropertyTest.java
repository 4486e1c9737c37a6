package dev.jmmcheck.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.report.text.TextReport;
import dev.jmmcheck.internal.trace.RandomTraces;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class TextReportPropertyTest {
  @Property(seed = "4", tries = 200)
  void everyLineIsPrintableAndFitsThePage(@ForAll long seed) {
    assertThat(TextReport.of(RandomTraces.of(seed)).split("\n"))
        .allSatisfy(
            line -> {
              assertThat(line).doesNotContainPattern("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}]");
              assertThat(line.replaceAll("\\p{IsHan}", "..")).hasSizeLessThanOrEqualTo(100);
            });
  }
}
