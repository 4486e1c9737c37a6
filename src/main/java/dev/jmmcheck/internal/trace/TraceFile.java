package dev.jmmcheck.internal.trace;

import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import java.io.IOException;
import java.nio.file.Path;

/** Saves and loads traces. docs/traces.md describes the format. */
public final class TraceFile {
  static final String FORMAT = "jmmcheck-trace";
  static final int VERSION = 2;

  /** A trace that needs nothing newer keeps this version, so that older releases open it too. */
  static final int VERSION_WITHOUT_CYCLES = 1;

  static final int MAX_BYTES = 32 * 1024 * 1024;

  private TraceFile() {}

  /**
   * Loads a trace whose ids all refer to what they should. It runs none of the scenario's code.
   *
   * @throws Refusal naming the file and the place of the first fault
   */
  public static Trace read(Path file) {
    String text = TextFiles.read(file, MAX_BYTES);
    try {
      return fromJson(text);
    } catch (Refusal e) {
      throw new Refusal(file + ": " + e.getMessage(), e);
    }
  }

  /**
   * Saves a trace, making its folder if need be. A reader sees the old file or the whole new one.
   *
   * @throws Refusal if it cannot be saved; the old file is then unchanged
   */
  public static void write(Trace trace, Path file) {
    try {
      TextFiles.write(file, toJson(trace));
    } catch (IOException e) {
      throw new Refusal(file + ": cannot save the trace: " + TextFiles.reason(e), e);
    }
  }

  /** The text that {@link #write} saves. */
  public static String toJson(Trace trace) {
    return TraceEncoder.encode(trace);
  }

  /** What {@link #read} makes of a file's text. */
  public static Trace fromJson(String text) {
    Trace trace = TraceDecoder.decode(StrictJson.parse(text));
    TraceValidator.validate(trace);
    return trace;
  }
}
