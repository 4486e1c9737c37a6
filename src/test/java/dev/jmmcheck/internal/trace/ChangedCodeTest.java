package dev.jmmcheck.internal.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.internal.report.Golden;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.memory.IntCell;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Replays a trace after its scenario has been edited and compiled again. */
class ChangedCodeTest {
  private static final String SOURCE =
      """
      import dev.jmmcheck.memory.*;
      public class Edited {
        final IntCell data = new IntCell(), flag = new IntCell(), other = new IntCell();
        public void run() {
          Threads.run(this::send, this::receive);
        }
        void send() {
          data.setOpaque(42);
          flag.setOpaque(1);
        }
        void receive() {
          if (flag.getAcquire() == 1
              && data.getOpaque() != 42) {
            throw new AssertionError();
          }
        }
      }
      """;

  @TempDir static Path folder;
  private static Trace recorded;

  @BeforeAll
  static void record() throws Exception {
    Scenario scenario = new Scenario("Edited", "run", List.of());
    try (URLClassLoader classes = compile(SOURCE)) {
      recorded =
          EmbeddedEngine.check(scenario, Semantics.DEFAULT, Limits.DEFAULT, classes).failure();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          setOpaque(42)               | setOpaque(41)             | Edited.java:8
          data.setOpaque              | other.setOpaque           | Edited.java:13, on another object
          data.setOpaque              | Fence.full(); data.setOpaque | Edited.java:8
          flag.setOpaque              | flag.setRelease           | Edited.java:9
          flag.setOpaque(1);          | ''                        | Edited.java:9
          getAcquire                  | getOpaque                 | Edited.java:12
          this::send, this::receive   | this::send                | Edited.java:5
          throw new AssertionError(); | ''                        | assertion
          """)
  void saysWhereTheCodeDeparts(String from, String to, String place) {
    assertThatThrownBy(() -> replay(SOURCE.replace(from, to)))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(place);
  }

  /** The scenario has no lambda, whose name would depend on the compiler. */
  @Test
  void everyJdkWritesTheSameBytes() throws Exception {
    Golden.assertMatches("recorded.json", TraceFile.toJson(recorded));
  }

  @Test
  void followsCodeThatHasOnlyMoved() throws Exception {
    Trace replayed = replay("// a new comment\n\n" + SOURCE);
    assertThat(recorded.violation().thrownAt().get(0).line()).isEqualTo(14);
    assertThat(replayed.violation().thrownAt().get(0).line()).isEqualTo(16);
  }

  private static Trace replay(String source) throws Exception {
    try (URLClassLoader classes = compile(source)) {
      return EmbeddedEngine.replay(recorded, Limits.DEFAULT, classes).failure();
    }
  }

  private static URLClassLoader compile(String source) throws Exception {
    Path classes = Files.createTempDirectory(folder, "classes");
    Path file = Files.writeString(classes.resolve("Edited.java"), source);
    Path layer = Path.of(IntCell.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    String[] arguments = {"-proc:none", "-cp", layer.toString(), file.toString()};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    return new URLClassLoader(new URL[] {classes.toUri().toURL()}, RealTraces.CLASSES);
  }
}
