package dev.jmmcheck.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Semantics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingTest {
  private static Options read(Map<String, String> values) {
    var properties = new Properties();
    properties.putAll(values);
    return Setting.read(properties);
  }

  @Test
  void hasTheDocumentedDefaults() {
    Options options = read(Map.of());

    assertThat(options.semantics(List.of())).isEqualTo(Semantics.DEFAULT.withGuards(true));
    assertThat(options.limits()).isEqualTo(Limits.DEFAULT);
    assertThat(options.traces()).isEqualTo(Path.of("traces"));
  }

  @Test
  void readsEveryProperty() {
    Options options =
        read(
            Map.of(
                "jmmcheck.model", "TSO",
                "jmmcheck.engine", "embedded",
                "jmmcheck.allow-races", "",
                "jmmcheck.allow-race", "B.y, A.x,B.y",
                "jmmcheck.strict-timeouts", "",
                "jmmcheck.workers", "3",
                "jmmcheck.timeout", "1.5",
                "jmmcheck.max-events", "7",
                "jmmcheck.traces", "out"));

    assertThat(options.semantics(List.of()))
        .isEqualTo(new Semantics(MemoryModel.TSO, true, List.of("A.x", "B.y"), List.of()));
    assertThat(options.limits()).isEqualTo(new Limits(7, Duration.ofMillis(1500)));
    assertThat(options.workers()).isEqualTo(3);
    assertThat(options.traces()).isEqualTo(Path.of("out"));
  }

  @Test
  void aHugeTimeoutDoesNotOverflow() {
    Duration timeout = read(Map.of("jmmcheck.timeout", "9".repeat(400))).limits().timeout();
    assertThat(timeout.toNanos()).isBetween(Duration.ofDays(365).toNanos(), Long.MAX_VALUE / 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      model       | arm         | choose from jmm, tso, sc
      engine      | other       | choose from embedded
      allow-races | maybe       | choose from true, false
      allow-race  | a,,b        | must have a name
      workers     | 0           | at least 1
      max-events  | 99999999999 | a whole number
      timeout     | NaN         | a number of seconds
      timeout     | -1          | more than 0
      traces      | ''          | give a folder
      """)
  void refusesABadValueByName(String name, String value, String reason) {
    assertThatThrownBy(() -> read(Map.of("jmmcheck." + name, value)))
        .isInstanceOf(Refusal.class)
        .hasMessageContainingAll("-Djmmcheck." + name, "'" + value + "'", reason);
  }
}
