package dev.jmmcheck.internal.check;

import dev.jmmcheck.internal.scenario.Limits;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;

/** The command that replays a saved trace, for a POSIX shell in the current folder. */
public final class ReplayCommand {
  /** Set by bin/jmmcheck to the name that it was started by. */
  private static final String LAUNCHER_PROPERTY = "jmmcheck.launcher";

  private ReplayCommand() {}

  static String of(Path trace, List<Path> classPath, Limits limits) {
    List<String> words = new ArrayList<>(launcher());
    words.add("replay");
    words.add(shorten(trace));
    if (limits.maxEvents() > Limits.DEFAULT.maxEvents()) {
      words.add(Setting.MAX_EVENTS.optionName());
      words.add(Integer.toString(limits.maxEvents()));
    }
    if (!classPath.isEmpty()) {
      var entries = new StringJoiner(File.pathSeparator);
      for (Path entry : classPath) {
        entries.add(shorten(entry));
      }
      words.add("--class-path");
      words.add(entries.toString());
    }
    return quote(words);
  }

  /** Joins words so that a shell splits them the same way and expands nothing. */
  public static String quote(List<String> words) {
    var line = new StringJoiner(" ");
    for (String word : words) {
      line.add(word.matches("[\\w./:,+@%-]+") ? word : "'" + word.replace("'", "'\\''") + "'");
    }
    return line.toString();
  }

  private static List<String> launcher() {
    String script = System.getProperty(LAUNCHER_PROPERTY);
    if (script != null) {
      return List.of(script);
    }
    Path checker = ClassPaths.ofChecker().orElse(null);
    // From a folder of classes, the libraries are missing that the jar has inside.
    return checker != null && Files.isRegularFile(checker)
        ? List.of(java(), "-jar", shorten(checker))
        : List.of("bin/jmmcheck");
  }

  /** This JVM's own java, since another one may be too old for the scenario's classes. */
  private static String java() {
    Path ours = Path.of(System.getProperty("java.home"), "bin", "java");
    try {
      String searchPath = Objects.requireNonNullElse(System.getenv("PATH"), "");
      for (String folder : searchPath.split(File.pathSeparator)) {
        Path found = Path.of(folder, "java");
        if (Files.isExecutable(found)) {
          return Files.isSameFile(found, ours) ? "java" : ours.toString();
        }
      }
      return ours.toString();
    } catch (IOException | InvalidPathException e) {
      return ours.toString();
    }
  }

  private static String shorten(Path path) {
    Path here = Path.of("").toAbsolutePath();
    boolean inside = path.startsWith(here) && path.equals(path.normalize());
    String text = (inside ? here.relativize(path) : path).toString();
    if (text.isEmpty()) {
      return ".";
    }
    return text.startsWith("-") ? "./" + text : text;
  }
}
