package dev.jmmcheck.internal.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "the launcher is a shell script")
class BenchmarkIT {
  private static final Path CHECKOUT = Path.of("").toAbsolutePath();
  private static final Tools NO_PEERS = new Tools(CHECKOUT, Map.of());

  private final ByteArrayOutputStream output = new ByteArrayOutputStream();
  @TempDir private Path folder;

  @Test
  void printsARateAndSaysWhichPeerIsMissing() throws Exception {
    assertThat(run(NO_PEERS, "--small", "fib")).isZero();
    assertThat(output.toString(UTF_8))
        .containsPattern("fib 4 +JDK \\d+ +1,764 +0.00 +[\\d.]+ +[\\d.]+ +[\\d,]+ +- +-")
        .contains("GenMC is missing");
  }

  @Test
  void printsRatiosOnlyIfThePeersCountIsRight() throws Exception {
    Path genMc = folder.resolve("genmc");
    Files.writeString(genMc, "#!/bin/sh\necho Number of complete executions explored: 120\n");
    assertThat(genMc.toFile().setExecutable(true)).isTrue();
    var tools = new Tools(CHECKOUT, Map.of("PATH", folder.toString()));
    assertThat(run(tools, "--small", "ainc")).isZero();
    assertThat(output.toString(UTF_8)).containsPattern("geometric mean +JDK \\d+ +[\\d.]+");
    assertThat(run(tools, "--small", "treiber")).isEqualTo(1);
    assertThat(output.toString(UTF_8)).containsOnlyOnce("WRONG");
  }

  @Test
  void failsOnAWrongCountOfOurOwn() {
    Command wrong = NO_PEERS.jmmcheck(Jdk.running(), Workload.AINC.sized(5, 12), 1);
    assertThatThrownBy(() -> Stopwatch.time(wrong)).isInstanceOf(Stopwatch.WrongResult.class);
  }

  @Test
  void refusesAnUnknownArgumentBeforeItRunsAnything() throws Exception {
    assertThat(run(NO_PEERS, "fib", "fob")).isEqualTo(2);
    assertThat(output.toString(UTF_8)).hasLineCount(1).contains("'fob'", "sb-ring");
  }

  @Test
  void takesTheMedian() {
    List<Timing> runs = Stream.of(9, 1, 2, 4).map(wall -> new Timing(wall, 0, 0, 0)).toList();
    assertThat(Timing.medianOf(runs.subList(0, 3)).wall()).isEqualTo(2);
    assertThat(Timing.medianOf(runs).wall()).isEqualTo(3);
  }

  @Test
  void readsTheCountsAndTheChildrensProcessorTime() {
    String printed =
        """
        Number of complete executions explored: 10
        Number of blocked executions seen: 25
        0m0.010000s 0m0.020000s
        1m2.500000s 0m0.250000s
        """;
    assertThat(Timing.of(70, printed)).isEqualTo(new Timing(70, 62.75, 10, 25));
  }

  @Test
  void refusesAFolderThatHoldsNoJdk() throws Exception {
    assertThat(run(NO_PEERS, "--jdk=" + folder)).isEqualTo(2);
    assertThat(output.toString(UTF_8)).hasLineCount(1).contains(folder.toString());
  }

  /** The stopwatch throws unless the process verifies with the right count. */
  @Test
  void memoryDoesNotGrowWithTheExecutions() throws Exception {
    for (Workload workload : List.of(Workload.READERS, Workload.AINC)) {
      Command command = NO_PEERS.jmmcheck(Jdk.running(), workload.at(Workload.Scale.LARGE), 1);
      assertThat(Stopwatch.time(command.with("JAVA_OPTS", "-Xmx128m")).processor()).isPositive();
    }
  }

  private int run(Tools tools, String... arguments) throws Exception {
    return Benchmark.run(tools, List.of(arguments), new PrintStream(output, true, UTF_8));
  }
}
