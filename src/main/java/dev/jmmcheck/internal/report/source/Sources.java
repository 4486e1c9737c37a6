package dev.jmmcheck.internal.report.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import dev.jmmcheck.internal.trace.SourceLine;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the text of a trace's source lines. A trace may come from anyone, so it can name only a
 * source file in its class's package, below one of the given roots or in our own jar.
 */
public final class Sources {
  private static final int MAX_BYTES = 4 * 1024 * 1024;
  private static final Pattern FILE =
      Pattern.compile("[\\p{L}\\p{N}_$-]+\\.(java|kt|scala|groovy)");
  private static final Pattern CLASS = Pattern.compile("[\\p{L}\\p{N}_$][\\p{L}\\p{N}_$.]*");
  private static final List<String> BUNDLED =
      List.of("/dev/jmmcheck/lessons/", "/dev/jmmcheck/sources/");

  private final List<Path> roots;
  private final Map<String, List<String>> files = new TreeMap<>();

  /** Each root is a source file, or a folder in which packages start. */
  public Sources(List<Path> roots) {
    this.roots = List.copyOf(roots);
  }

  /** The files that were asked for and not found. */
  public List<String> missing() {
    return files.keySet().stream()
        .filter(file -> files.getOrDefault(file, List.of()).isEmpty())
        .toList();
  }

  /** The line without its indentation, or empty if it cannot be found. */
  public String text(@Nullable SourceLine source) {
    if (source == null
        || !FILE.matcher(source.file()).matches()
        || !CLASS.matcher(source.className()).matches()) {
      return "";
    }
    String className = source.className();
    String folders = className.substring(0, className.lastIndexOf('.') + 1).replace('.', '/');
    List<String> lines =
        files.computeIfAbsent(
            folders + source.file(), file -> load(file, source.file()).lines().toList());
    return source.line() < 1 || source.line() > lines.size()
        ? ""
        : lines.get(source.line() - 1).strip();
  }

  private String load(String relative, String name) {
    for (Path root : roots) {
      try {
        Path file = root.endsWith(name) ? root : root.resolve(relative);
        if (Files.isRegularFile(file)) {
          return TextFiles.read(file, MAX_BYTES);
        }
      } catch (Refusal | InvalidPathException unreadable) {
        // The trace is shown without this file, which is listed as missing.
      }
    }
    for (String folder : BUNDLED) {
      try (InputStream in = Sources.class.getResourceAsStream(folder + relative)) {
        if (in != null) {
          return new String(in.readAllBytes(), UTF_8);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return "";
  }
}
