package dev.jmmcheck.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.report.text.TextReport;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceFile;
import example.spec.Histories;
import example.spec.Orders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The reports of failures under a specification, as they are after being saved and replayed. */
class HistoryReportTest {
  private static final ClassLoader CLASSES = HistoryReportTest.class.getClassLoader();

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {"lostIncrement", "lonelyPut", "endlessClient", "stalledIncrement", "raceInACall"})
  void showsTheHistoryAboveTheTrace(String method) throws IOException {
    assertReport(method, failure(Histories.class, method, MemoryModel.JMM));
  }

  @Test
  void showsTheRealTimeOrderThatHasNoExplanation() throws IOException {
    assertReport("inversion", failure(Orders.class, "inversion", MemoryModel.SC));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "thread": 2,(\\s*"text") | "thread": 9,$1     | calls[1].thread: there is no thread 9
          "after": \\[\\s*0\\s*] | "after": [1]       | calls[1].after: must name earlier calls
          "lastEvent": 2           | "lastEvent": 99    | calls[0]: firstEvent and lastEvent are no range
          "firstEvent": 2,         | ''                 | calls[0]: firstEvent and lastEvent are no range
          """)
  void refusesAHistoryThatContradictsItsTrace(String pattern, String edit, String message)
      throws IOException {
    Path file = folder.resolve("trace.json");
    TraceFile.write(failure(Histories.class, "lonelyPut", MemoryModel.JMM), file);
    Files.writeString(file, Files.readString(file).replaceFirst(pattern, edit));
    assertThatThrownBy(() -> TraceFile.read(file))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(message);
  }

  private void assertReport(String name, Trace trace) throws IOException {
    Golden.assertMatches("history-" + name + ".txt", TextReport.of(trace));
    Path file = folder.resolve("trace.json");
    TraceFile.write(trace, file);
    assertThat(TraceFile.read(file)).isEqualTo(trace);
    assertThat(EmbeddedEngine.replay(trace, Limits.DEFAULT, CLASSES).failure()).isEqualTo(trace);
  }

  private static Trace failure(Class<?> type, String method, MemoryModel model) {
    return EmbeddedEngine.check(
            new Scenario(type.getName(), method, List.of()),
            new Semantics(model, false, List.of(), List.of()),
            Limits.DEFAULT,
            CLASSES)
        .failure();
  }
}
