package dev.jmmcheck.internal.report.source;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.trace.SourceLine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourcesTest {
  @TempDir Path folder;

  @Test
  void findsALineBelowAFolderOrInAGivenFile() throws IOException {
    Path file = Files.createDirectories(folder.resolve("a/b")).resolve("C.java");
    Files.writeString(file, "one\r\n\ttwo\r\n", UTF_16);
    for (Path root : List.of(folder, file)) {
      var sources = new Sources(List.of(root));
      assertThat(sources.text(new SourceLine("a.b.C$D", "m", "C.java", 2))).isEqualTo("two");
      assertThat(sources.text(new SourceLine("a.b.C", "m", "C.java", 3))).isEmpty();
      assertThat(sources.text(new SourceLine("a.b.E", "m", "E.java", 1))).isEmpty();
      assertThat(sources.missing()).containsExactly("a/b/E.java");
    }
  }

  @Test
  void aTraceCannotNameAnyOtherFile() throws IOException {
    Path root = Files.createDirectories(folder.resolve("root"));
    Path outside = Files.writeString(folder.resolve("Outside.java"), "private");
    Files.writeString(root.resolve("notes.txt"), "private");
    var sources = new Sources(List.of(root));
    assertThat(
            List.of(
                new SourceLine("A", "m", "notes.txt", 1),
                new SourceLine("A", "m", "../Outside.java", 1),
                new SourceLine("A", "m", outside.toString(), 1),
                new SourceLine(folder.toString().replace('/', '.') + ".A", "m", "Outside.java", 1),
                new SourceLine("../.A", "m", "Outside.java", 1)))
        .allMatch(line -> sources.text(line).isEmpty());
  }
}
