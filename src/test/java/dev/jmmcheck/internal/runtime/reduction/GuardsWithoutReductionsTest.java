package dev.jmmcheck.internal.runtime.reduction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What follows a guard's expiry has the same verdict on the JDK's own code, with no reduction. */
class GuardsWithoutReductionsTest {
  @ParameterizedTest
  @ValueSource(strings = {"goesOnAfterExpiry", "spinnerIsStopped", "cancelsSleeper"})
  void onlyTheBrokenTwinFails(String method) {
    Findings right = check(method, "right");
    assertThat(right.failure()).isNull();
    assertThat(right.limitReached()).isNull();
    assertThat(check(method, "broken").failure()).isNotNull();
  }

  private static Findings check(String method, String variant) {
    return EmbeddedEngine.check(
        new Scenario("example.existing.Guarded", method, List.of(variant)),
        Semantics.DEFAULT.withGuards(true),
        Limits.DEFAULT,
        GuardsWithoutReductionsTest.class.getClassLoader(),
        Tuning.DEFAULT.withWorkers(1).without(Reduction.values()));
  }
}
