package dev.jmmcheck.internal.litmus;

import dev.jmmcheck.internal.scenario.Refusal;
import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Finds the litmus files that a command-line argument stands for. */
final class LitmusFiles {
  private LitmusFiles() {}

  /**
   * The argument itself, or for a folder every {@code .litmus} file below it, in order of name.
   * What cannot be opened is listed too, so that reading it reports the fault.
   */
  static List<String> under(String argument) {
    List<String> files = new ArrayList<>();
    try {
      Path root = Path.of(argument);
      if (!Files.isDirectory(root)) {
        return List.of(argument);
      }
      Files.walkFileTree(
          root, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new Collector(files));
    } catch (IOException | InvalidPathException e) {
      throw new Refusal(argument + ": cannot be read: " + e.getMessage(), e);
    }
    if (files.isEmpty()) {
      throw new Refusal(argument + ": the folder holds no .litmus file");
    }
    Collections.sort(files);
    return files;
  }

  private static final class Collector extends SimpleFileVisitor<Path> {
    private final List<String> files;

    Collector(List<String> files) {
      this.files = files;
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
      String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
      // macOS leaves a "._" file of metadata beside each file that it archives.
      if (name.endsWith(".litmus") && !name.startsWith("._") && !attributes.isOther()) {
        files.add(file.toString());
      }
      return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException failure) {
      if (!(failure instanceof FileSystemLoopException)) {
        files.add(file.toString());
      }
      return FileVisitResult.CONTINUE;
    }
  }
}
