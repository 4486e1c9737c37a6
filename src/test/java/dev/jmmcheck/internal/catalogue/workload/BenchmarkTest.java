package dev.jmmcheck.internal.catalogue.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class BenchmarkTest {
  private final ByteArrayOutputStream output = new ByteArrayOutputStream();
  private final PrintStream out = new PrintStream(output, true, StandardCharsets.UTF_8);

  @Test
  void printsARateForEveryWorkload() {
    assertThat(new Benchmark(out, Benchmark::check).run(List.of("--small"))).isTrue();
    assertThat(printed().lines().skip(2))
        .hasSize(7)
        .allMatch(row -> row.matches("[a-z-]+ +\\d+ +[\\d,]+ +[\\d.]+ +[\\d,]+"));
  }

  @Test
  void failsOnAWrongCount() {
    Scenario other = Workload.AINC.scenario(Workload.Scale.SMALL);
    Benchmark benchmark = new Benchmark(out, scenario -> Benchmark.check(other));
    assertThat(benchmark.run(List.of("--small", "fib", "ainc"))).isFalse();
    assertThat(printed()).containsOnlyOnce("WRONG").contains("with 1764 executions");
  }

  @Test
  void refusesAnUnknownArgumentBeforeItRunsAnything() {
    assertThatThrownBy(() -> new Benchmark(out, Benchmark::check).run(List.of("fib", "fob")))
        .isInstanceOf(Refusal.class)
        .hasMessageContainingAll("'fob'", "sb-ring");
    assertThat(printed()).isEmpty();
  }

  private String printed() {
    return output.toString(StandardCharsets.UTF_8);
  }
}
