package dev.jmmcheck;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NamedModuleIT {
  private static final String LOST_UPDATE =
      """
      package shop;

      public class Counter {
        static volatile int count;

        public static void main(String[] args) throws InterruptedException {
          Thread other = new Thread(() -> count++);
          other.start();
          count++;
          other.join();
        }
      }
      """;

  @Test
  void aScenarioInANamedModuleIsRefused(@TempDir Path folder) throws Exception {
    Path module = Files.writeString(folder.resolve("module-info.java"), "open module shop {}");
    Path source = Files.writeString(folder.resolve("Counter.java"), LOST_UPDATE);
    String classes = folder.resolve("classes").toString();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-d", classes, module.toString(), source.toString()))
        .isZero();

    Process check =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--module-path=" + classes,
                "--add-modules=shop",
                "-jar",
                System.getProperty("library.jar"),
                "check",
                "shop.Counter")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();

    assertThat(new String(check.getInputStream().readAllBytes(), UTF_8))
        .contains("shop.Counter cannot be checked: it is in module shop");
    assertThat(check.waitFor()).isEqualTo(2);
  }
}
