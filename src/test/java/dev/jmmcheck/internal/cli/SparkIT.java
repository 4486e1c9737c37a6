package dev.jmmcheck.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.cli.CliTest.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Spark with two executor processes, on loopback. */
@Tag("spark")
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class SparkIT {
  private static final String MASTER = "local-cluster[2,1,1024]";

  @TempDir Path folder;

  /** This is also what fetches Spark. */
  @BeforeAll
  static void aMasterThatSparkDoesNotKnowIsRefused(@TempDir Path folder) throws Exception {
    Run run = awaitEnd(Turns.launch(folder, "check", "spsc-queue", "--spark", "localish"));
    assertThat(run.exited(2).err()).contains("jmmcheck: Spark has failed", "localish");
  }

  @Test
  void theCountsAreExactThoughAnExecutorIsKilled() throws Exception {
    Path file = folder.resolve("saved.json");
    Jvm driver =
        Turns.launch(
            folder,
            "check",
            Turns.SOURCE,
            Turns.THREADS,
            "--json",
            "--spark",
            MASTER,
            "--checkpoint",
            file);
    try {
      long counted = Turns.awaitProgress(driver, file, 0);
      List<ProcessHandle> executors =
          driver.process().descendants().filter(SparkIT::isJvm).toList();
      assertThat(executors).hasSize(2);
      assertThat(counted).as("in mid-search").isLessThan(Turns.orders(Turns.THREADS));
      executors.get(0).destroyForcibly();

      Run run = awaitEnd(driver);
      assertThat(run.err()).contains("Lost executor");
      Turns.assertExact(run, Turns.THREADS);
    } finally {
      kill(driver);
    }
  }

  @Test
  void underSparkSubmitAFailureHasTheSameReportAndTrace() throws Exception {
    Run local = Turns.launch(folder, "check", Turns.SOURCE, 6, "broken", "--json").end().exited(1);
    Path trace = folder.resolve(local.field("trace"));
    byte[] bytes = Files.readAllBytes(trace);
    Files.delete(trace);
    Path home = Path.of("target/spark").toAbsolutePath();
    // What the script spark-submit runs, which the jars alone do not include.
    List<Object> sparkSubmit =
        List.of(
            "env",
            "SPARK_HOME=" + home,
            "SPARK_SCALA_VERSION=2.13",
            "SPARK_LOCAL_IP=127.0.0.1",
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "--add-exports=java.base/sun.nio.ch=ALL-UNNAMED",
            "-cp",
            home + "/jars/*",
            "org.apache.spark.deploy.SparkSubmit",
            "--master",
            MASTER,
            Path.of("target/jmmcheck-cli.jar").toAbsolutePath());

    Run submitted =
        awaitEnd(
            Turns.start(
                folder,
                sparkSubmit,
                "check",
                Turns.SOURCE,
                6,
                "broken",
                "--json",
                "--spark",
                "submit"));

    assertThat(submitted.exited(1).out()).isEqualTo(local.out()).contains("the last came first");
    assertThat(trace).hasBinaryContent(bytes);
  }

  private static boolean isJvm(ProcessHandle process) {
    return process.info().command().orElse("").endsWith("/java");
  }

  private static Run awaitEnd(Jvm driver) throws Exception {
    try {
      driver.process().waitFor();
      return driver.end();
    } finally {
      kill(driver);
    }
  }

  private static void kill(Jvm driver) {
    driver.process().descendants().forEach(ProcessHandle::destroyForcibly);
    driver.process().destroyForcibly();
  }
}
