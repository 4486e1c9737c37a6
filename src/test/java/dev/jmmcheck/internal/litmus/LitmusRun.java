package dev.jmmcheck.internal.litmus;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.Limits;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** What one run of the litmus command returned and printed. */
record LitmusRun(int exitCode, String out, String err) {
  /** A line of JSON output. */
  record Line(
      String file,
      List<String> states,
      long executions,
      boolean race,
      List<String> notes,
      String error,
      String incomplete) {}

  static LitmusRun of(MemoryModel model, Limits limits, boolean json, Path... paths) {
    return of(LitmusRunner::checkEmbedded, model, limits, json, paths);
  }

  static LitmusRun of(
      LitmusEngine engine, MemoryModel model, Limits limits, boolean json, Path... paths) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int exitCode =
        LitmusRunner.run(
            engine,
            Arrays.stream(paths).map(Path::toString).toList(),
            model,
            limits,
            json,
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8));
    return new LitmusRun(exitCode, text(out), text(err));
  }

  private static String text(ByteArrayOutputStream bytes) {
    return bytes.toString(UTF_8).replace(System.lineSeparator(), "\n");
  }

  List<Line> lines() {
    Gson gson = new Gson();
    return out.lines().map(line -> gson.fromJson(line, Line.class)).toList();
  }
}
