package dev.jmmcheck.internal.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;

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
      Trace trace = TraceDecoder.decode(StrictJson.parse(text));
      TraceValidator.validate(trace);
      return trace;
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
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new Refusal(file + ": cannot save the trace: this is a folder");
    }
    ByteBuffer bytes = UTF_8.encode(toJson(trace));
    // Not Files.createTempFile, whose files only their owner may read.
    Path draft = folder.resolve("." + UUID.randomUUID() + ".tmp");
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      try {
        writeDurably(bytes, draft);
        Files.move(draft, file, ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw new Refusal(file + ": cannot save the trace: " + TextFiles.reason(e), e);
    }
  }

  /** The text that {@link #write} saves. */
  public static String toJson(Trace trace) {
    return TraceEncoder.encode(trace);
  }

  private static void writeDurably(ByteBuffer bytes, Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE_NEW, WRITE)) {
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
      channel.force(false);
    }
  }
}
