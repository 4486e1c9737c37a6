package dev.jmmcheck.internal.spark;

import dev.jmmcheck.internal.division.CodeFiles;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The jars that the executors need, in a folder that closing removes. */
final class Shipment implements AutoCloseable {
  private final Path folder = Files.createTempDirectory("jmmcheck-spark");
  private final List<Path> jars = new ArrayList<>();

  Shipment() throws IOException {}

  /** A jar with what a jar or folder holds, under a name of its own: Spark tells files by name. */
  Path pack(Path entry) throws IOException {
    return Files.isDirectory(entry) ? pack(CodeFiles.filesIn(entry)) : Files.copy(entry, nextJar());
  }

  Path pack(SortedMap<String, Path> files) throws IOException {
    Path jar = nextJar();
    try (var out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(jar)))) {
      for (Map.Entry<String, Path> file : files.entrySet()) {
        // The temporary folder may itself be below a folder of the class path.
        if (!file.getValue().startsWith(folder)) {
          out.putNextEntry(new ZipEntry(file.getKey()));
          Files.copy(file.getValue(), out);
        }
      }
    }
    return jar;
  }

  @Override
  public void close() throws IOException {
    for (Path jar : jars) {
      Files.deleteIfExists(jar);
    }
    Files.delete(folder);
  }

  private Path nextJar() {
    Path jar = folder.resolve(folder.getFileName() + "-" + jars.size() + ".jar");
    jars.add(jar);
    return jar;
  }
}
