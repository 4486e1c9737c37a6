package dev.jmmcheck;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Named modules, with jmmcheck on the module path too. */
@DisabledOnOs(OS.WINDOWS)
class NamedModuleIT {
  private static final Path PROJECT = Path.of("src/test/resources/module-project");
  private static final String JAVA_HOME = System.getProperty("java.home");
  private static final String LIBRARY_JAR = System.getProperty("library.jar");

  @TempDir Path folder;

  @Test
  void aMavenProjectVerifiesItsCorrectTestAndCatchesTheBrokenOne() throws Exception {
    try (Stream<Path> files = Files.walk(PROJECT)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, folder.resolve(PROJECT.relativize(file)));
      }
    }

    String build =
        run(
            1,
            Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
            "--batch-mode",
            "--offline",
            "-Dmaven.repo.local=" + System.getProperty("maven.repository"),
            "-Dlibrary.jar=" + LIBRARY_JAR,
            "test");

    assertThat(build)
        .contains(
            "CounterTest#addsAtOnce: verified",
            "CounterTest#addsInTwoSteps: violated",
            "Tests run: 2, Failures: 1, Errors: 0");
    String replay = build.lines().filter(line -> line.contains("--class-path")).findFirst().get();
    assertThat(run(1, "sh", "-c", replay)).contains("expected: <14> but was: <7>", "replayed");
  }

  @Test
  void theCommandLineRunsFromTheModulePath() throws Exception {
    Files.writeString(
        folder.resolve("Adds.java"),
        """
        import dev.jmmcheck.memory.Threads;

        public class Adds {
          static int count;

          public static void main(String[] args) {
            Threads.copies(Integer.parseInt(args[0]), () -> count++);
          }
        }
        """);
    String java = Path.of(JAVA_HOME, "bin", "java").toString();
    String module = "--module=dev.jmmcheck";
    String path = "--module-path=" + LIBRARY_JAR;
    String option = "--add-modules=jdk.unsupported";

    assertThat(run(2, java, path, module, "check", "Adds.java", "1")).contains(option);
    run(0, java, path, option, module, "check", "Adds.java", "1");
    assertThat(run(1, java, path, option, module, "check", "Adds.java", "2"))
        .contains("Data race on Adds.count");
  }

  private String run(int expectedCode, String... command) throws IOException, InterruptedException {
    var builder = new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
    builder.environment().put("JAVA_HOME", JAVA_HOME);
    builder.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isEqualTo(expectedCode);
    return output;
  }
}
