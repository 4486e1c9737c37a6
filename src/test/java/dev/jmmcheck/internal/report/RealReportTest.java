package dev.jmmcheck.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.report.text.TextReport;
import dev.jmmcheck.internal.trace.RealTraces;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.Violation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The reports of failures that the engine found. */
class RealReportTest {
  @ParameterizedTest
  @MethodSource("dev.jmmcheck.internal.trace.RealTraces#faults")
  void explainsAFault(String name) throws IOException {
    Golden.assertMatches(name + ".txt", TextReport.of(RealTraces.of(name)));
  }

  /** Line numbers are masked, so that a new comment in the queue does not change the report. */
  @Test
  void explainsTheQueuesRace() throws IOException {
    String report = TextReport.of(RealTraces.of("spsc-queue-opaque-publish"));
    Golden.assertMatches(
        "spsc-queue-opaque-publish.txt", report.replaceAll("(?<=\\.java:)\\d+", "N"));
  }

  @Test
  void anInterleavingHasNoStaleRead() {
    for (MemoryModel model : MemoryModel.values()) {
      assertThat(TextReport.of(RealTraces.of("lostUpdate", model, List.of())))
          .doesNotContainIgnoringCase("stale");
    }
    assertThat(TextReport.of(RealTraces.of("serial-executor-flag", MemoryModel.SC, List.of())))
        .doesNotContainIgnoringCase("stale");
  }

  @ParameterizedTest
  @ValueSource(strings = {"unsafePublication", "plainFlag", "spsc-queue-opaque-publish"})
  void theSuggestedOptionAllowsTheRace(String name) {
    List<String> allowed = new ArrayList<>();
    Trace trace = RealTraces.of(name, MemoryModel.JMM, allowed);
    assertThat(trace.violation().kind()).isEqualTo(Violation.Kind.DATA_RACE);
    while (trace != null && trace.violation().kind() == Violation.Kind.DATA_RACE) {
      Matcher option = Pattern.compile("--allow-race '?([^'\n]+)").matcher(TextReport.of(trace));
      assertThat(option.find()).isTrue();
      assertThat(allowed).doesNotContain(option.group(1));
      allowed.add(option.group(1));
      trace = RealTraces.check(name, MemoryModel.JMM, allowed).failure();
    }
  }
}
