package dev.jmmcheck.internal.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.jmmcheck.Checker;
import dev.jmmcheck.internal.report.text.TextReport;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Traces that the engine recorded replay to themselves, and edited ones do not. */
class ReplayTest {
  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("dev.jmmcheck.internal.trace.RealTraces#all")
  void aSavedTraceReplaysToItself(String name) {
    Trace trace = RealTraces.of(name);
    Path file = folder.resolve("trace.json");
    TraceFile.write(trace, file);
    assertThat(TraceFile.toJson(replay(file))).isEqualTo(TraceFile.toJson(trace));
  }

  @ParameterizedTest
  @MethodSource("dev.jmmcheck.internal.trace.RealTraces#all")
  void everyRunWritesTheSameBytes(String name) {
    assertThat(TraceFile.toJson(RealTraces.of(name)))
        .isEqualTo(TraceFile.toJson(RealTraces.of(name)))
        .doesNotContainPattern("@\\p{XDigit}{5,}|\\$\\$Lambda|0x\\p{XDigit}{8}");
  }

  @ParameterizedTest
  @CsvSource({
    "whole-object-race.json, on names, on names.size",
    "whole-object-reads.json, MpscQueue.head, MpscQueue.head"
  })
  void anOlderTraceWithCallsOnWholeObjectsOpensAndReplays(
      String name, String saved, String replayed) throws Exception {
    Path file = Path.of(ReplayTest.class.getResource(name).toURI());

    assertThat(TextReport.of(TraceFile.read(file), true)).contains(saved, "calls ");
    assertThat(replay(file).violation().message()).startsWith("data race").contains(replayed);
  }

  @Test
  void anOlderTraceWithAnEventForEachByteReplays() throws Exception {
    Path file = Path.of(ReplayTest.class.getResource("byte-by-byte.json").toURI());

    assertThat(replay(file).violation().message()).startsWith("data race on HeapByteBuffer#2[0]");
  }

  @Test
  void anOlderTraceOfWorkersWithoutQueuesReplays() throws Exception {
    Path file = Path.of(ReplayTest.class.getResource("workers-without-queues.json").toURI());

    assertThat(replay(file).violation().kind()).isEqualTo(Violation.Kind.DEADLOCK);
  }

  @Test
  void aTraceOfARaceAtTwoSizesReplaysToItself() throws Exception {
    Path file =
        Checker.create()
            .traces(folder)
            .check(Class.forName("example.traces.SharedBuffer"), "atTwoSizes")
            .trace()
            .orElseThrow();

    assertThat(TextReport.of(TraceFile.read(file), false))
        .contains("writes 5 to DirectByteBuffer#1[4..7]");
    assertThat(TraceFile.toJson(replay(file))).isEqualTo(TraceFile.toJson(TraceFile.read(file)));
  }

  @Test
  void refusesAnotherValue() {
    assertRefused(
        trace -> event(trace, "setOpaque").addProperty("value", "43"), "43", "Faults.java:26");
  }

  @Test
  void refusesAnotherMode() {
    assertRefused(
        trace -> event(trace, "getAcquire").addProperty("mode", "opaque"), "Faults.java:30");
  }

  @Test
  void refusesAReadThatTheModelForbids() {
    assertRefused(
        trace -> trace.getAsJsonObject("options").addProperty("model", "sc"), "Faults.java:31");
  }

  @Test
  void refusesATraceThatEndsEarly() {
    assertRefused(trace -> events(trace).remove(events(trace).size() - 1), "Faults.java:31");
  }

  @Test
  void refusesATraceThatGoesOnTooLong() {
    assertRefused(
        trace -> {
          JsonObject extra = event(trace, "getOpaque").deepCopy();
          extra.addProperty("id", events(trace).size());
          events(trace).add(extra);
        },
        "event");
  }

  @Test
  void refusesAnotherViolation() {
    assertRefused(
        trace -> trace.getAsJsonObject("violation").addProperty("kind", "livelock"), "livelock");
  }

  @Test
  void refusesAScenarioThatIsNotTheUsers() {
    assertRefused(
        trace -> {
          trace.getAsJsonObject("scenario").addProperty("class", "java.lang.System");
          trace.getAsJsonObject("scenario").addProperty("method", "gc");
        },
        "java.lang.System");
  }

  private void assertRefused(Consumer<JsonObject> edit, String... mentions) {
    JsonObject trace =
        JsonParser.parseString(TraceFile.toJson(RealTraces.of("staleRead"))).getAsJsonObject();
    edit.accept(trace);
    assertThatThrownBy(() -> replay(save(trace)))
        .isInstanceOf(Refusal.class)
        .hasMessageContainingAll(mentions);
  }

  private Path save(JsonObject trace) throws IOException {
    return Files.writeString(folder.resolve("edited.json"), trace.toString());
  }

  private static Trace replay(Path file) {
    return EmbeddedEngine.replay(TraceFile.read(file), Limits.DEFAULT, RealTraces.CLASSES)
        .failure();
  }

  private static JsonArray events(JsonObject trace) {
    return trace.getAsJsonArray("events");
  }

  private static JsonObject event(JsonObject trace, String operation) {
    return events(trace).asList().stream()
        .map(JsonObject.class::cast)
        .filter(event -> event.get("operation").getAsString().equals(operation))
        .findFirst()
        .orElseThrow();
  }
}
