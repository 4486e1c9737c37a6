package dev.jmmcheck.internal.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** One trace that uses every part of the format, as an object and as its frozen file. */
public final class Samples {
  private Samples() {}

  public static Trace everyKindOfEvent() {
    TraceBuilder trace =
        new TraceBuilder()
            .of(
                new Scenario("demo.Example", "run", List.of("2", "größer")),
                new Semantics(
                    MemoryModel.JMM,
                    false,
                    List.of("Example.hash"),
                    List.of(
                        new ModeOverride("demo.Example", "run", "setRelease", 1, Mode.OPAQUE))));
    int setup = trace.at(0, 10).write("write", Mode.PLAIN, "count", "5");
    trace.at(0, 11).startThreads(2);
    int added = trace.at(1, 20).update("getAndAdd", Mode.VOLATILE, "count", "6");
    int data = trace.at(1, 21).write("write", Mode.PLAIN, "data", "\"a\"");
    int flag = trace.at(1, 22).write("setRelease", Mode.OPAQUE, "flag", "1");
    trace.at(2, 30).failSpuriously("count", setup);
    trace.at(2, 31).read("read", Mode.VOLATILE, "count", added);
    trace.at(2, 32).choose("1");
    trace.at(2, 33).read("getOpaque", Mode.OPAQUE, "flag", flag);
    trace.at(2, 34).fence(Mode.ACQUIRE);
    trace.at(0, 11).join(1);
    return trace.race(data, trace.at(2, 35).read("read", Mode.PLAIN, "data", null));
  }

  /** Users keep their traces, so this file never changes and must always load. */
  static String versionOne() throws IOException {
    try (InputStream in = Samples.class.getResourceAsStream("version-1.json")) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    }
  }
}
