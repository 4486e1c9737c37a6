package dev.jmmcheck.internal.trace;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.scenario.Refusal;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TraceFileTest {
  private static final Trace SAMPLE = Samples.everyKindOfEvent();

  @TempDir Path folder;

  @Test
  void readsVersionOne() throws IOException {
    assertThat(TraceFile.read(file(Samples.versionOne()))).isEqualTo(SAMPLE);
  }

  @Test
  void writesVersionOneByteForByteAndNothingElse() throws IOException {
    Path file = folder.resolve("new/folder/trace.json");
    TraceFile.write(RandomTraces.of(1), file);
    TraceFile.write(SAMPLE, file);
    assertThat(Files.readString(file)).isEqualTo(Samples.versionOne());
    assertThat(file.getParent().toFile().list()).containsExactly("trace.json");
  }

  @Test
  void readsAFileThatWindowsSaved() throws IOException {
    Path file = folder.resolve("trace.json");
    Files.writeString(file, Samples.versionOne().replace("\n", "\r\n"), UTF_16);
    assertThat(TraceFile.read(file)).isEqualTo(SAMPLE);
  }

  @Test
  void ignoresUnknownMembers() throws IOException {
    String extended = Samples.versionOne().replace("{", "{\"later\": [1.5, {\"a\": null}], ");
    assertThat(TraceFile.read(file(extended))).isEqualTo(SAMPLE);
  }

  @Test
  void aReaderNeverSeesHalfAFile() {
    Path file = folder.resolve("trace.json");
    List<Trace> traces = List.of(SAMPLE, RandomTraces.of(2));
    TraceFile.write(SAMPLE, file);
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 0; i < 40; i++) {
                TraceFile.write(traces.get(i % 2), file);
              }
            });
    do {
      assertThat(TraceFile.read(file)).isIn(traces);
    } while (!writer.isDone());
    writer.join();
  }

  @Test
  void saysWhyItCannotSave() throws IOException {
    Path file = file("precious");
    assertThatThrownBy(() -> TraceFile.write(SAMPLE, file.resolve("trace.json")))
        .isInstanceOf(Refusal.class)
        .hasMessageEndingWith("cannot save the trace: the file " + file + " is in the way");
    assertThatThrownBy(() -> TraceFile.write(SAMPLE, folder))
        .hasMessage(folder + ": cannot save the trace: this is a folder");
    assertThat(file).hasContent("precious");
    assertThat(folder.toFile().list()).hasSize(1);
  }

  @Test
  void refusesAFileCutOffAnywhere() throws IOException {
    String text = Samples.versionOne().stripTrailing();
    for (int length = 1; length < text.length(); length++) {
      assertRefused(text.substring(0, length), "the file is cut off");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                      | is empty
          <html>                  | is not a jmmcheck trace
          [1, 2]                  | is not a jmmcheck trace
          {"version": "1.0.0"}    | is not a jmmcheck trace
          {"format": {}}          | is not a jmmcheck trace
          {"a": 1} x              | line 1, column 11: not valid JSON
          {a: 1}                  | line 1, column 3: not valid JSON
          {"a": 1, "a": 2}        | "a" is given twice
          {"format": "jmmcheck-trace", "version": 3} | has format version 3, which is newer
          {"format": "jmmcheck-trace", "version": 0} | there is no format version 0
          {"format": "jmmcheck-trace", "version": 1} | scenario: is missing
          """)
  void refusesForeignFiles(String text, String message) throws IOException {
    assertRefused(text, message);
  }

  @Test
  void refusesWhatExceedsALimit() throws IOException {
    assertRefused("{\"a\": " + "[".repeat(100_000), "nested too deeply: the limit is 32 levels");
    assertRefused(
        "{\"a\": [" + "null,".repeat(StrictJson.MAX_VALUES) + "0]}",
        "too large: the limit is 2000000 JSON values");
    Path huge = file("");
    try (RandomAccessFile file = new RandomAccessFile(huge.toFile(), "rw")) {
      file.setLength(TraceFile.MAX_BYTES + 1L);
    }
    assertThatThrownBy(() -> TraceFile.read(huge)).hasMessageEndingWith("the limit is 32 MB");
  }

  /** Each row edits the line of the sample that has the text in its first column. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"id": 9, | "readsFrom": 5 | "readsFrom": 99 | events[9].readsFrom: there is no event 99
          {"id": 9, | "readsFrom": 5 | "readsFrom": 9 | event 9 does not come before this one
          {"id": 9, | "readsFrom": 5 | "readsFrom": 7 | events[9].readsFrom: event 7 is not a write
          {"id": 9, | "readsFrom": 5 | "readsFrom": 4 | event 4 writes another location
          {"id": 9, | "readsFrom": 5 | "readsFrom": -1 | events[9].readsFrom: expected a whole number
          {"id": 9, | "readsFrom": 5 | "readsFrom": 4294967301 | expected a whole number
          {"id": 9, | "readsFrom": 5 | "readsFrom": 5.5 | expected a whole number
          {"id": 9, | "readsFrom": 5 | "readsFrom": "5" | expected a whole number
          {"id": 9, | "value": "1" | "value": "2" | events[9].value: it reads from event 5, which wrote "1"
          {"id": 9, | "value": "1", | '' | events[9].value: it reads from event 5
          {"id": 3, | "value": "5", | '' | events[3].value: is missing, but every update has one
          {"id": 9, | "value": "1" | "value": 1 | events[9].value: expected a string, but found 1
          {"id": 9, | "mode": "opaque", | '' | events[9].mode: is missing, but every read has one
          {"id": 9, | "opaque" | "relaxed" | events[9].mode: expected one of plain, opaque, acquire
          {"id": 9, | "id": 9 | "id": 10 | events[9].id: is 10: an event is missing
          {"id": 9, | "thread": 2 | "thread": 3 | events[9].thread: there is no thread 3
          {"id": 9, | "name": "flag" | "name": "other" | events[9].location: an earlier event gives
          {"id": 9, | "mode" | "setup": true, "mode" | events[9].setup: only a write
          {"id": 9, | "mode" | "coherence": 2, "mode" | events[9].coherence: no read has one
          {"id": 7, | [3] | [8] | events[7].synchronizesWith: event 8 does not come before
          {"id": 5, | "mode" | "spurious": true, "mode" | events[5].spurious: only a read
          {"id": 5, | "mode" | "readsFrom": 4, "mode" | events[5].readsFrom: no write has one
          {"id": 5, | "coherence": 1 | "coherence": 0 | events[5].coherence: places count from 1
          {"id": 3, | "coherence": 2 | "coherence": 1 | events[3].coherence: event 0 already has place 1
          {"id": 3, | "readsFrom": 0, | '' | events[3].coherence: an update must directly follow
          {"id": 0, | "thread": 0 | "thread": 1 | events[0].thread: thread 1 has not been started
          {"id": 2, | "otherThread": 2 | "otherThread": 1 | thread 1 has already been started
          {"id": 11, | "otherThread": 1 | "otherThread": 0 | thread 0 cannot have ended
          {"id": 11, | "otherThread": 1 | "otherThread": 2 | events[12].thread: thread 2 has already been joined
          "violation" | [4, 12] | [4, 13] | violation.events: there is no event 13
          "violation" | [4, 12] | [4, 9] | violation.events: a data race needs
          "violation" | [4, 12] | [4] | violation.events: a data race needs
          "violation" | "threads": [] | "threads": [7] | violation.threads: there is no thread 7
          "violation" | data-race | DATA_RACE | violation.kind: expected one of assertion, data-race
          "options" | "jmm" | "arm" | options.model: expected one of jmm, tso, sc
          "options" | false | "no" | options.allowAllRaces: expected true or false
          "main" | "main", "thread-1", "thread-2" | '' | threads: is empty
          """)
  void refusesAContradiction(String line, String from, String to, String message)
      throws IOException {
    List<String> edited =
        Samples.versionOne().lines().map(l -> l.contains(line) ? l.replace(from, to) : l).toList();
    assertRefused(String.join("\n", edited), message);
  }

  @Test
  void refusesOneThreadsWritesOutOfOrder() throws IOException {
    TraceBuilder trace = new TraceBuilder().at(0, 1);
    trace.write("write", Mode.PLAIN, "x", "1");
    trace.write("write", Mode.PLAIN, "x", "2");
    String text = TraceEncoder.encode(trace.fail("failed"));
    assertRefused(
        text.replace("\"coherence\": 1", "\"coherence\": 3"),
        "events[1].coherence: it comes before an earlier write of its own thread");
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("trace.json"), text);
  }

  private void assertRefused(String text, String message) throws IOException {
    Path file = file(text);
    assertThatThrownBy(() -> TraceFile.read(file))
        .isInstanceOf(Refusal.class)
        .hasMessageStartingWith(file + ": ")
        .hasMessageContaining(message);
  }
}
