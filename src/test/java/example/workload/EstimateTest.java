package example.workload;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.runtime.sampling.SizeEstimator;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Outlook;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The estimate of a search's size, against the exact count. */
class EstimateTest {
  private static final int RUNS = Integer.getInteger("jmmcheck.estimate.runs", 20_000);
  private static final int SEEDS = Integer.getInteger("jmmcheck.estimate.seeds", 1);

  @ParameterizedTest
  @CsvSource({
    "readers, 20, 1048576",
    "ainc, 10, 3628800",
    "binc, 6, 518400",
    "writers, 10, 3628800",
    "sbRing, 20, 1048575",
    "lastzero, 15, 147456",
    "fib, 6, 226512",
    "treiber, 4, 13992",
    "ttasLock, 6, 518400"
  })
  void isWithinAFactorOfTwo(String workload, String size, double exact) {
    for (int seed = 0; seed < SEEDS; seed++) {
      assertThat(estimate(workload, size, seed, RUNS, false).executions() / exact)
          .isBetween(0.5, 2.0);
    }
  }

  @ParameterizedTest
  @CsvSource({"ainc, true", "writers, false"})
  void suggestsSymmetryOnlyForThreadsThatRunTheSameTask(String workload, boolean helps) {
    assertThat(estimate(workload, "5", 0, 10, true).symmetryMayHelp()).isEqualTo(helps);
  }

  private static Outlook estimate(
      String workload, String size, long seed, int runs, boolean names) {
    var check =
        new Check(
            new Scenario(Workloads.class.getName(), workload, List.of(size)),
            Semantics.DEFAULT,
            Limits.DEFAULT.withSeed(seed),
            Workloads.class.getClassLoader(),
            Tuning.DEFAULT);
    Program program = check.newProgram();
    var supervisor = new Supervisor(null);
    Outlook[] outlook = new Outlook[1];
    supervisor.run(
        () -> {
          try (var estimator = new SizeEstimator(check, program, supervisor)) {
            if (names) {
              estimator.beginNaming();
            }
            for (int run = 0; run < runs; run++) {
              estimator.step();
            }
            outlook[0] = estimator.outlook(0);
          }
          return null;
        },
        limit -> null,
        elapsed -> {});
    return outlook[0];
  }
}
