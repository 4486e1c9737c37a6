package dev.jmmcheck.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.report.source.Sources;
import dev.jmmcheck.internal.report.text.Stepper;
import dev.jmmcheck.internal.trace.Trace;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.StringReader;
import java.util.List;
import org.junit.jupiter.api.Test;

class StepperTest {
  /** What a terminal would show, with the commands as typed. */
  static String session(Trace trace, String... commands) throws IOException {
    var bytes = new ByteArrayOutputStream();
    var out = new PrintStream(bytes, true, UTF_8);
    var typed =
        new BufferedReader(new StringReader(String.join("\n", commands))) {
          @Override
          public String readLine() throws IOException {
            String line = super.readLine();
            out.println(line == null ? "" : line);
            return line;
          }
        };
    new Stepper(trace, new Sources(List.of()), false, out).run(typed);
    return bytes.toString(UTF_8).replace("\r\n", "\n");
  }

  @Test
  void goesForwardsBackwardsAndToTheViolation() throws IOException {
    Golden.assertMatches(
        "stepping.txt",
        session(
            SampleTraces.messagePassing(),
            "see thread-1",
            "",
            "n 2",
            "see",
            "see thread-2",
            "run",
            "next",
            "back",
            "b",
            "b 9",
            "go 4",
            "all",
            "n",
            "quit",
            "never read"));
  }

  @Test
  void answersABadCommandAndGoesOn() throws IOException {
    assertThat(
            session(
                SampleTraces.messagePassing(),
                "jump",
                "n x",
                "b 0",
                "go 10",
                "go 99999999999",
                "see nobody",
                "n"))
        .containsSubsequence(
            "no command 'jump'",
            "number of steps",
            "number of steps",
            "from 0 to 9",
            "from 0 to 9",
            "The threads are main, thread-1, thread-2.",
            "event 1, main: starts thread-1");
  }
}
