package dev.jmmcheck.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.cli.CliTest.Run;
import dev.jmmcheck.internal.division.CheckpointFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Starts whole processes on the scenario Turns.java, whose counts are known. */
final class Turns {
  static final String SOURCE =
      Path.of("src/test/resources/division/Turns.java").toAbsolutePath().toString();

  /** Enough for a search of several seconds. */
  static final int THREADS = Integer.getInteger("jmmcheck.division.threads", 9);

  private static final long POLL_MILLIS = 50;

  private Turns() {}

  static Jvm launch(Path folder, Object... words) throws IOException {
    return start(folder, List.of(Path.of("bin/jmmcheck").toAbsolutePath()), words);
  }

  static Jvm start(Path folder, List<?> program, Object... words) throws IOException {
    var builder =
        new ProcessBuilder(
                Stream.concat(program.stream(), Stream.of(words)).map(String::valueOf).toList())
            .directory(folder.toFile())
            .redirectOutput(folder.resolve("out").toFile())
            .redirectError(folder.resolve("err").toFile());
    builder.environment().keySet().removeAll(List.of("JAVA_OPTS", "SPARK_HOME"));
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return new Jvm(builder.start(), folder);
  }

  /** Waits until the checkpoint counts more executions than before. Returns how many it does. */
  static long awaitProgress(Jvm jvm, Path checkpoint, long before) throws InterruptedException {
    while (counted(checkpoint) <= before && jvm.process().isAlive()) {
      Thread.sleep(POLL_MILLIS);
    }
    return counted(checkpoint);
  }

  static long counted(Path checkpoint) {
    return !Files.exists(checkpoint)
        ? 0
        : CheckpointFile.read(checkpoint).state().stretches().stream()
            .mapToLong(stretch -> stretch.counted().executions())
            .sum();
  }

  static long orders(int threads) {
    return LongStream.rangeClosed(1, threads).reduce(1, Math::multiplyExact);
  }

  static void assertExact(Run run, int threads) {
    assertThat(run.exited(0).json().get("executions").getAsLong()).isEqualTo(orders(threads));
    assertThat(run.json().getAsJsonObject("outcomes").asMap().values())
        .hasSize(threads)
        .allMatch(count -> count.getAsLong() == orders(threads - 1));
  }
}
