package dev.jmmcheck.internal.cli;

import static dev.jmmcheck.internal.cli.Command.run;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadBufferingCommandTest {
  private static final String LESSON = "src/main/resources/dev/jmmcheck/lessons/LoadBuffering.java";
  private static final Path VERSION_TWO =
      Path.of("src/test/resources/dev/jmmcheck/internal/trace/version-2.json");

  @TempDir Path folder;

  @Test
  void isExploredUnlessItIsTurnedOff() {
    assertThat(run("check", LESSON, "--json", "--traces", folder.toString()).exited(1).out())
        .contains("\"loadBuffering\":true");
    assertThat(run("check", LESSON, "--json", "--no-load-buffering").exited(0).out())
        .contains("\"cyclicExecutions\":0", "\"notes\":[\"load-buffering\"]");
  }

  @Test
  void litmusAddsItOnlyWhenAsked() {
    String file = "src/test/resources/cycles/causality-01.litmus";
    assertThat(run("litmus", file).exited(0).out()).contains("Never", "Note=load-buffering");
    assertThat(run("litmus", file, "--load-buffering", "--json").exited(0).out())
        .contains("\"cyclicExecutions\":1", "\"notes\":[]");
  }

  @Test
  void aTraceOfVersionTwoOpensAndReplays() throws IOException {
    Path page = folder.resolve("page.html");
    run("show", VERSION_TWO.toString(), "--html", page.toString()).exited(0);
    assertThat(Files.readString(page))
        .contains("data-relation=\"from-the-future\" data-from=\"8\" data-to=\"4\"");
    assertThat(run("replay", VERSION_TWO.toString()).exited(1).out())
        .contains("FROM THE FUTURE: reads event 8");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      "future": {"text": "2"} | "later": 1                              | does not come before this one
      "future": {"text": "2"} | "future": {"text": "3"}                 | departed from the trace
      "future": {"text": "2"} | "future": {"text": "two"}               | cannot have the future value
      "future": {"text": "2"} | "future": {"class": "No", "text": "2"}  | cannot have the future value
      "readsFrom": 6          | "readsFrom": 6, "future": {"text": "1"} | only a read of a later event
      """)
  void anEditedFutureIsRefused(String from, String to, String message) throws IOException {
    Path edited =
        Files.writeString(
            folder.resolve("edited.json"), Files.readString(VERSION_TWO).replace(from, to));
    run("replay", edited.toString()).refused(message);
  }
}
