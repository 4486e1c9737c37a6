package dev.jmmcheck.internal.rewrite.cache;

import dev.jmmcheck.internal.rewrite.lookup.Checksums;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.net.URISyntaxException;
import java.security.CodeSource;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.analysis.Analyzer;

/** What all rewriting in this JVM depends on: the code of jmmcheck and of ASM, and the JDK. */
final class Environment {
  private Environment() {}

  /** Null if that code does not come from files. */
  static @Nullable String checksum() {
    var text = new StringBuilder(System.getProperty("java.vm.version"));
    text.append(' ').append(System.getProperty("java.home"));
    var image = new File(System.getProperty("java.home"), "lib/modules");
    text.append(' ').append(image.length()).append(' ').append(image.lastModified());
    Set<String> modules = new TreeSet<>();
    for (Module module : ModuleLayer.boot().modules()) {
      modules.add(module.getName());
    }
    text.append(modules);
    Set<File> seen = new HashSet<>();
    for (Class<?> type :
        List.of(
            Environment.class,
            ClassReader.class,
            ClassNode.class,
            Remapper.class,
            Analyzer.class)) {
      File place = placeOf(type);
      if (place == null) {
        return null;
      }
      try {
        if (seen.add(place)) {
          describe(place, text);
        }
      } catch (IOException e) {
        return null;
      }
    }
    return Long.toHexString(Checksums.of(text.toString()));
  }

  /** Whether no build has replaced that code since this JVM may have loaded some of it. */
  static boolean isOlderThanProcess() {
    long start =
        ProcessHandle.current().info().startInstant().map(Instant::toEpochMilli).orElse(0L);
    File place = placeOf(Environment.class);
    return place != null && filesOf(place).stream().allMatch(file -> file.lastModified() < start);
  }

  /** A folder is known by the times of its files, of which there are too many to read. */
  private static void describe(File place, StringBuilder text) throws IOException {
    if (place.isDirectory()) {
      text.append(place);
      for (File file : filesOf(place)) {
        text.append(' ')
            .append(file.getName())
            .append(file.length())
            .append(' ')
            .append(file.lastModified());
      }
    } else {
      try (var in = new FileInputStream(place)) {
        text.append(' ').append(Checksums.of(in.readAllBytes()));
      }
    }
  }

  private static List<File> filesOf(File place) {
    File own = new File(place, "dev/jmmcheck");
    List<File> files = new ArrayList<>(List.of(own.isDirectory() ? own : place));
    for (int i = 0; i < files.size(); i++) {
      File[] inside = files.get(i).getName().endsWith(".class") ? null : files.get(i).listFiles();
      if (inside != null) {
        Arrays.sort(inside);
        files.addAll(Arrays.asList(inside));
      }
    }
    return files;
  }

  private static @Nullable File placeOf(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    try {
      return source == null || source.getLocation() == null
          ? null
          : new File(source.getLocation().toURI());
    } catch (URISyntaxException | IllegalArgumentException notAFile) {
      return null;
    }
  }
}
