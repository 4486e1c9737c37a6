package dev.jmmcheck.internal.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.report.text.TextReport;
import dev.jmmcheck.internal.scenario.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import net.jqwik.api.statistics.Statistics;

class TraceFilePropertyTest {
  private static final Pattern VALUE =
      Pattern.compile("(?<=: )(\\d+|true|false|\"[^\"]*\"|\\[[^\\[\\]]*]|\\{[^{}]*})");
  private static final List<String> REPLACEMENTS =
      List.of(
          "0",
          "1",
          "2",
          "3",
          "12",
          "13",
          "-1",
          "2147483647",
          "1e999999999",
          "null",
          "true",
          "[]",
          "[0]",
          "[null]",
          "{}",
          "\"\"",
          "\"write\"",
          "\"update\"",
          "\"join\"",
          "\"livelock\"",
          "\"assertion\"",
          "\"\\u001b[2J\"",
          "\"\\uZZZZ\"");

  private Path file;

  @BeforeProperty
  void createFile() throws IOException {
    file = Files.createTempFile("trace", ".json");
  }

  @AfterProperty
  void deleteFile() throws IOException {
    Files.delete(file);
  }

  @Property(seed = "1", tries = 100)
  void readsWhatItWrote(@ForAll long seed) throws IOException {
    Trace trace = RandomTraces.of(seed);
    TraceFile.write(trace, file);
    assertThat(TraceFile.read(file)).isEqualTo(trace);
    assertThat(Files.readAllLines(file))
        .filteredOn(line -> line.startsWith("    {\"id\": "))
        .hasSameSizeAs(trace.events());
  }

  @Property(seed = "2", tries = 2000)
  void aChangedValueIsRefusedOrCanBeShown(@ForAll Random random) throws IOException {
    String text = Samples.versionOne();
    for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
      List<MatchResult> values = VALUE.matcher(text).results().toList();
      MatchResult value = values.get(random.nextInt(values.size()));
      String replacement = REPLACEMENTS.get(random.nextInt(REPLACEMENTS.size()));
      text = text.substring(0, value.start()) + replacement + text.substring(value.end());
    }
    assertRefusedOrShown(text.getBytes(UTF_8));
  }

  @Property(seed = "3", tries = 1000)
  void aChangedByteIsRefusedOrCanBeShown(@ForAll Random random) throws IOException {
    byte[] bytes = Samples.versionOne().getBytes(UTF_8);
    bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    assertRefusedOrShown(bytes);
  }

  private void assertRefusedOrShown(byte[] bytes) throws IOException {
    Files.write(file, bytes);
    try {
      assertThat(TextReport.of(TraceFile.read(file))).contains("The execution, under");
      Statistics.collect("shown");
    } catch (Refusal refusal) {
      assertThat(refusal.getMessage()).startsWith(file + ":").doesNotContainPattern("\\p{Cc}");
      Statistics.collect("refused");
    }
    Statistics.coverage(
        coverage -> {
          coverage.check("shown").count(count -> count > 10);
          coverage.check("refused").count(count -> count > 10);
        });
  }
}
