package example.existing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** Only the lines of a failing execution reach the user's logging library. */
@Isolated
class LogLinesTest {
  @TempDir static Path classes;

  @Test
  void theFailingExecutionsLinesAreWrittenOnce() throws Exception {
    assertThat(linesOf("fails", "assertion"))
        .containsOnlyOnce("saw")
        .contains("[main] WARN Slf4jLines - saw 2 in [1, 2]", "IllegalStateException: why");
  }

  @Test
  void aVerifiedScenarioWritesNone() throws Exception {
    assertThat(linesOf("lines", "verified")).doesNotContain("INFO", "WARN", "ERROR");
  }

  private static String linesOf(String argument, String verdict) throws Exception {
    var row =
        new KnownVerdict(
            Path.of(LogLinesTest.class.getResource("/everyday/Slf4jLines.java").toURI()),
            List.of(argument),
            List.of(),
            List.of("org.slf4j:slf4j-api:2.0.17", "org.slf4j:slf4j-simple:2.0.17"),
            List.of(verdict));
    var written = new ByteArrayOutputStream();
    PrintStream original = System.err;
    System.setErr(new PrintStream(written, true, UTF_8));
    try {
      row.assertHolds(classes);
    } finally {
      System.setErr(original);
    }
    return written.toString(UTF_8);
  }
}
