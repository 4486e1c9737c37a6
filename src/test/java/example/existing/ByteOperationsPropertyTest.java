package example.existing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.memory.Threads;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seeded accesses of mixed sizes give the same under the checker as on the JVM. */
class ByteOperationsPropertyTest {
  private static final int CALLS = 150;

  @ParameterizedTest
  @CsvSource({"alone, 1", "alone, 2", "inTurns, 3", "inTurns, 4"})
  void theCheckerAgreesWithTheJvm(String scenario, int seed) throws Exception {
    var real = new ByteOperations(seed);
    real.make(3 * CALLS);

    Result result =
        Checker.create().withoutTraces().check(getClass(), scenario, String.valueOf(seed));

    assertThat(result.assertVerified().outcomes()).containsOnlyKeys(real.finish());
  }

  /** No access is an event. */
  static void alone(String seed) throws Exception {
    var operations = new ByteOperations(Integer.parseInt(seed));
    operations.make(3 * CALLS);
    Outcomes.record(operations.finish());
  }

  /** Threads hand the memory on, so that values pass between events of different sizes. */
  static void inTurns(String seed) throws Exception {
    var operations = new ByteOperations(Integer.parseInt(seed));
    operations.make(CALLS);
    Threads.run(() -> operations.make(CALLS));
    Threads.run(() -> operations.make(CALLS));
    Outcomes.record(operations.finish());
  }
}
