package dev.jmmcheck.internal.runtime.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Extra;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The random executions beside a search go on in another process as they would have in this one.
 */
class SamplingPositionTest {
  /** As for a scenario of many classes, which is sampled early. */
  private static final int WEIGHT = 1_000;

  @ParameterizedTest
  @ValueSource(strings = {"allow draw 8 race 0 7", "endless"})
  void aSavedPositionLeadsToTheSameRuns(String search) {
    Check plain = DivisionTest.checkOf(search);
    Check check = plain.with(plain.tuning().with(Extra.BUGS_FIRST));
    SamplingPosition atOnce = advance(check, SamplingPosition.START, 2_000_000);
    SamplingPosition halfway = advance(check, SamplingPosition.START, 1_000_000);

    assertThat(halfway.sampler().turningPoints()).isNotEmpty();
    assertThat(halfway.estimator().turningPoints()).isNotEmpty();
    assertThat(halfway).isNotEqualTo(atOnce);
    assertThat(advance(check, halfway, 2_000_000)).isEqualTo(atOnce);
  }

  private static SamplingPosition advance(Check check, SamplingPosition from, long work) {
    var supervisor = new Supervisor(null);
    SamplingPosition reached =
        supervisor.run(
            () -> {
              try (var bugsFirst = new BugsFirst(check, check.newProgram(), supervisor, from)) {
                bugsFirst.catchUp(work, WEIGHT, () -> true);
                return bugsFirst.position();
              }
            },
            reason -> from,
            elapsed -> {});
    return DivisionTest.throughJson(reached, SamplingPosition.class);
  }
}
