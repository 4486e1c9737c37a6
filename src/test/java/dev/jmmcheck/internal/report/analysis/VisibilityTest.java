package dev.jmmcheck.internal.report.analysis;

import static dev.jmmcheck.internal.graph.Mode.ACQUIRE;
import static dev.jmmcheck.internal.graph.Mode.OPAQUE;
import static dev.jmmcheck.internal.graph.Mode.RELEASE;
import static dev.jmmcheck.internal.report.analysis.Visibility.INITIAL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.RealTraces;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceBuilder;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceFile;
import example.traces.FinalArray;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class VisibilityTest {
  private static TraceBuilder twoThreads(MemoryModel model) {
    var trace =
        new TraceBuilder()
            .of(
                new Scenario("A", "b", List.of()),
                new Semantics(model, true, List.of(), List.of()));
    trace.at(0, 1).startThreads(2);
    return trace;
  }

  private static void assertOptions(TraceBuilder builder, int read, int write, boolean mayBeStale) {
    assertThat(new Visibility(builder.fail("")).optionsOf(read))
        .isEqualTo(mayBeStale ? List.of(INITIAL, write) : List.of(write));
  }

  @ParameterizedTest
  @CsvSource({
    "JMM, RELEASE, ACQUIRE, false",
    "JMM, OPAQUE, ACQUIRE, true",
    "JMM, RELEASE, OPAQUE, true",
    "TSO, OPAQUE, OPAQUE, false",
    "SC, PLAIN, PLAIN, false"
  })
  void messagePassing(MemoryModel model, Mode store, Mode load, boolean mayBeStale) {
    TraceBuilder trace = twoThreads(model);
    int data = trace.at(1, 2).write("write", OPAQUE, "data", "1");
    int flag = trace.write("write", store, "flag", "1");
    trace.at(2, 3).read("read", load, "flag", flag);
    assertOptions(trace, trace.read("read", OPAQUE, "data", data), data, mayBeStale);
  }

  @ParameterizedTest
  @CsvSource({
    "JMM, false, true",
    "JMM, true, false",
    "TSO, false, true",
    "TSO, true, false",
    "SC, false, false"
  })
  void storeBuffering(MemoryModel model, boolean fenced, boolean mayBeStale) {
    TraceBuilder trace = twoThreads(model);
    int x = trace.at(1, 2).write("write", RELEASE, "x", "1");
    trace.fence(fenced ? Mode.VOLATILE : RELEASE);
    trace.read("read", ACQUIRE, "y", null);
    trace.at(2, 3).write("write", RELEASE, "y", "1");
    trace.fence(fenced ? Mode.VOLATILE : RELEASE);
    assertOptions(trace, trace.read("read", ACQUIRE, "x", x), x, mayBeStale);
  }

  @ParameterizedTest
  @CsvSource({"PLAIN, true", "OPAQUE, false"})
  void readingTwice(Mode mode, boolean mayBeStale) {
    TraceBuilder trace = twoThreads(MemoryModel.JMM);
    int write = trace.at(1, 2).write("write", mode, "x", "1");
    trace.at(2, 3).read("read", mode, "x", write);
    assertOptions(trace, trace.read("read", mode, "x", write), write, mayBeStale);
  }

  @ParameterizedTest
  @CsvSource({"throughFinal, 1", "throughPlain, 2"})
  void aFinalFieldHidesTheDefault(String method, int options, @TempDir Path folder) {
    var semantics = new Semantics(MemoryModel.JMM, true, List.of(), List.of());
    var scenario = new Scenario(FinalArray.class.getName(), method, List.of());
    Trace found =
        EmbeddedEngine.check(scenario, semantics, Limits.DEFAULT, getClass().getClassLoader())
            .failure();
    TraceFile.write(found, folder.resolve("t.json"));
    Trace trace = TraceFile.read(folder.resolve("t.json"));
    int last = trace.events().size() - 1;
    assertThat(trace.events().get(last).value()).isEqualTo("42");
    assertThat(new Visibility(trace).optionsOf(last)).hasSize(options);
  }

  /** Backwards, so that the graph is also built anew each time. */
  @ParameterizedTest
  @MethodSource("dev.jmmcheck.internal.trace.RealTraces#faults")
  void allowsWhatTheEngineDid(String name) {
    Trace trace = RealTraces.of(name);
    var visibility = new Visibility(trace);
    for (int id = trace.events().size() - 1; id >= 0; id--) {
      TraceEvent event = trace.events().get(id);
      if (event.kind() == TraceEvent.Kind.READ) {
        Integer source = event.readsFrom();
        assertThat(visibility.optionsOf(id))
            .contains(source == null || trace.events().get(source).setup() ? INITIAL : source);
      }
    }
  }
}
