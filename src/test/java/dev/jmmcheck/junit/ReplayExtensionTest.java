package dev.jmmcheck.junit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Model;
import example.debugging.Mailbox;
import example.traces.Faults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.Events;

class ReplayExtensionTest {
  private final Properties originalProperties = System.getProperties();
  private Checker checker;
  private Path trace;

  @TempDir Path folder;

  @BeforeEach
  void saveATrace() {
    System.setProperties((Properties) originalProperties.clone());
    System.setProperty("jmmcheck.traces", folder.resolve("new").toString());
    System.setProperty("jmmcheck.engine", "embedded");
    checker = Checker.create().model(Model.JMM);
    checker.traces(folder).check(Mailbox.class, "delivers");
    trace = folder.resolve("example.debugging.Mailbox.delivers.json");
    System.setProperty("jmmcheck.replay", trace.toString());
  }

  @AfterEach
  void restore() {
    System.setProperties(originalProperties);
  }

  private static List<String> failures(Events tests) {
    return tests
        .failed()
        .map(
            event ->
                event
                    .getRequiredPayload(TestExecutionResult.class)
                    .getThrowable()
                    .orElseThrow()
                    .getMessage())
        .toList();
  }

  private void edit(String from, String to) throws IOException {
    Files.writeString(trace, Files.readString(trace).replace(from, to));
  }

  @Test
  void runsJustThatExecutionUnderItsOwnModelAndSavesNothing() {
    System.setProperty("jmmcheck.model", "sc");
    Events tests = Mailbox.run();
    assertThat(failures(tests))
        .singleElement()
        .asString()
        .contains("under jmm, in the replayed execution", "STALE");
    assertThat(tests.skipped().map(event -> event.getRequiredPayload(String.class)))
        .singleElement()
        .asString()
        .endsWith("is a trace of example.debugging.Mailbox#delivers");
    assertThat(folder.resolve("new")).doesNotExist();
  }

  @Test
  void aFailedCheckSaysHowToDebugIt() {
    System.setProperty("jmmcheck.replay", "");
    assertThat(failures(Mailbox.run()))
        .anySatisfy(
            message ->
                assertThat(message)
                    .contains(
                        "mvn test -Dtest='example.debugging.Mailbox#isUnrelated' -Djmmcheck.replay="
                            + folder));
  }

  @Test
  void failsWhereTheCodeHasDeparted() throws IOException {
    edit("\"42\"", "\"41\"");
    assertThat(failures(Mailbox.run()))
        .singleElement()
        .asString()
        .contains("departed from the trace");
  }

  @Test
  void aMissingFileOrAnUnknownMethodNeverPassesBySkipping() throws IOException {
    edit("\"delivers\"", "\"renamed\"");
    assertThat(failures(Mailbox.run()))
        .hasSize(2)
        .allMatch(message -> message.contains("Mailbox#renamed, which is not among these tests"));
    Files.delete(trace);
    assertThat(failures(Mailbox.run()))
        .hasSize(2)
        .allMatch(message -> message.contains("-Djmmcheck.replay: " + trace + ": no such file"));
  }

  @Test
  void aCheckerReplaysItsOwnScenarioAndSearchesOthers() {
    assertThat(checker.check(Mailbox.class, "delivers").toString())
        .contains("in the replayed execution");
    assertThat(checker.withoutTraces().check(Faults.class, "staleRead").toString())
        .contains("violated")
        .doesNotContain("replayed");
  }
}
