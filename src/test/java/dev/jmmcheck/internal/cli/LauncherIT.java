package dev.jmmcheck.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** bin/jmmcheck and the packaged jars, as whole processes. */
@DisabledOnOs(OS.WINDOWS)
class LauncherIT {
  private static final Path LAUNCHER = Path.of("bin/jmmcheck").toAbsolutePath();
  private static final Path RUNNABLE_JAR = Path.of("target/jmmcheck-cli.jar").toAbsolutePath();
  private static final String LIBRARY_JAR = System.getProperty("library.jar");

  private Path work;

  @TempDir Path folder;

  record Run(int code, String out, String err) {
    Run exited(int expected) {
      assertThat(code).as(out + err).isEqualTo(expected);
      return this;
    }

    String lastLine() {
      List<String> lines = out.lines().toList();
      return lines.get(lines.size() - 1);
    }
  }

  @BeforeEach
  void makeAWorkingFolder() throws IOException {
    work = Files.createDirectories(folder.resolve("my work"));
    Files.createDirectories(work.resolve("it's here"));
    Files.writeString(work.resolve("it's here/Counter.java"), Samples.COUNTER);
    Files.createSymbolicLink(folder.resolve("link"), LAUNCHER);
    Files.createSymbolicLink(work.resolve("jc"), Path.of("../link"));
  }

  /** JUnit warns about each link that leads out of its temporary folder. */
  @AfterEach
  void removeLinks() throws IOException {
    Files.delete(work.resolve("jc"));
    Files.delete(folder.resolve("link"));
  }

  private Run shell(String script) throws IOException, InterruptedException {
    Path out = folder.resolve("out");
    Path err = folder.resolve("err");
    var builder = new ProcessBuilder("sh", "-c", script).directory(work.toFile());
    builder.environment().remove("JAVA_OPTS");
    builder
        .environment()
        .putAll(
            Map.of(
                "JAVA_HOME",
                System.getProperty("java.home"),
                "LIBRARY",
                LIBRARY_JAR,
                "RUNNABLE",
                RUNNABLE_JAR.toString(),
                "SOURCE",
                "it's here/Counter.java"));
    int code = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start().waitFor();
    return new Run(code, Files.readString(out), Files.readString(err));
  }

  @Test
  void thePrintedCommandReplaysTheFailure() throws Exception {
    Run check = shell("./jc check \"$SOURCE\" 'a b'").exited(1);

    assertThat(shell(check.lastLine()).exited(1).out()).contains("lost an update", "replayed");
  }

  @Test
  void theLibraryJarPrintsACommandThatNeedsNoCheckout() throws Exception {
    Run check = shell("\"$JAVA_HOME/bin/java\" -jar \"$LIBRARY\" check \"$SOURCE#race\"").exited(1);

    assertThat(shell(check.lastLine()).exited(1).out()).contains("data-race", "replayed");
  }

  @Test
  void jsonIsAloneOnStandardOutputInAnyLocale() throws Exception {
    Run run =
        shell("LC_ALL=C JAVA_OPTS='-Xmx64m -Djmmcheck.json' ./jc check \"$SOURCE\" fixed")
            .exited(0);

    assertThat(run.out()).hasLineCount(1).contains("café");
    assertThat(JsonParser.parseString(run.out()).isJsonObject()).isTrue();
    assertThat(run.err()).contains("chatter");
  }

  @Test
  void aScenarioCannotExitItsWayToAPass() throws Exception {
    Files.writeString(
        work.resolve("Quit.java"), "class Quit { static void main() { System.exit(0); } }");

    assertThat(shell("./jc check Quit.java").exited(2).err()).contains("exit", "Quit.java:1");
  }

  @Test
  void aJvmThatCannotStartIsNotAViolation() throws Exception {
    assertThat(shell("JAVA_OPTS=-Xnonsense ./jc list").exited(2).err()).contains("JAVA_OPTS");
    assertThat(shell("JAVA_HOME=nowhere ./jc list").exited(2).err()).contains("JAVA_HOME");
  }

  @Test
  void buildsQuietlyAndOnlyWhenTheJarIsMissingOrStale() throws Exception {
    Path checkout = Files.createDirectories(work.resolve("checkout/src/main")).resolve("../..");
    Files.copy(LAUNCHER, Files.createDirectories(checkout.resolve("bin")).resolve("jmmcheck"));
    Files.writeString(checkout.resolve("pom.xml"), "");
    Path maven =
        Files.writeString(
            work.resolve("mvn"),
            """
            #!/bin/sh
            echo noise; echo built >> builds
            [ ! -f src/main/broken ] && mkdir -p target && cp "$RUNNABLE" target/
            """);
    assertThat(maven.toFile().setExecutable(true)).isTrue();
    String list = "PATH=\"$PWD:$PATH\" sh checkout/bin/jmmcheck list";

    Run first = shell(list).exited(0);
    shell(list).exited(0);
    assertThat(first.out() + first.err()).doesNotContain("noise");
    assertThat(checkout.resolve("builds")).content().hasLineCount(1);

    Files.setLastModifiedTime(checkout.resolve("target/jmmcheck-cli.jar"), FileTime.fromMillis(0));
    Files.writeString(checkout.resolve("src/main/broken"), "");
    assertThat(shell(list).exited(2).err()).contains("noise", "the build failed");
  }

  @Test
  void theLibraryJarHoldsNoClassThatCouldClash() throws IOException {
    try (var jar = new ZipFile(LIBRARY_JAR)) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .contains("dev/jmmcheck/internal/shaded/asm/ClassReader.class")
          .allMatch(name -> name.startsWith("dev/jmmcheck/"));
    }
  }
}
