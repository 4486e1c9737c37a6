package dev.jmmcheck.internal.search.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.search.oracle.ProgramGenerator.Family;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Violation;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** On seeded random programs, each sample is a graph of the exhaustive search. */
class SamplesOracleTest {
  private static final int PROGRAMS = Integer.getInteger("jmmcheck.oracle.programs", 9);
  private static final long FIRST_SEED = Long.getLong("jmmcheck.oracle.seed", 1);
  private static final int SAMPLES = 150;
  private static final String STORE_BUFFERING = "T ( ( Wrx 1 Ray ) ( Wry 2 Rax ) )";

  @ParameterizedTest
  @EnumSource(names = {"FLAT", "NESTED", "WEAK_CAS"})
  void everySampleIsAGraphOfTheSearch(Family family) {
    int all = 0;
    int reached = 0;
    for (long seed = FIRST_SEED; seed < FIRST_SEED + PROGRAMS; seed++) {
      String program = ProgramGenerator.generate(seed, family, 6);
      MemoryModel model = MemoryModel.values()[(int) (seed % 3)];
      var comparison = new Comparison(program, model);
      Set<String> graphs = new HashSet<>();
      Findings found = comparison.sample(model, SAMPLES, graphs);
      assertThat(found.executions()).as(program).isEqualTo(SAMPLES);
      assertThat(graphs).as("%s: %s", model, program).isSubsetOf(comparison.expectedGraphs());
      assertThat(found.outcomes().keySet())
          .as(program)
          .isSubsetOf(comparison.expected.outcomes().keySet());
      all += comparison.expectedGraphs().size();
      reached += graphs.size();
    }
    assertThat(reached).as("the samples differ").isGreaterThan(all / 4);
  }

  /** A sample keeps the failed tries that the search leaves out, so only the outcomes compare. */
  @Test
  void aSampleWithWaitsEndsAsAnExecutionOfTheSearchDoes() {
    int livelocks = 0;
    for (long seed = FIRST_SEED; seed < FIRST_SEED + 2 * PROGRAMS; seed++) {
      String program = ProgramGenerator.generate(seed, Family.WAITS, 6);
      MemoryModel model = MemoryModel.values()[(int) (seed % 3)];
      var comparison = new Comparison(program, model);
      Findings found = comparison.sample(model, SAMPLES, new HashSet<>());
      assertThat(found.outcomes().keySet())
          .as(program)
          .isSubsetOf(comparison.expected.outcomes().keySet());
      if (found.failure() != null) {
        livelocks++;
        assertThat(found.failure().violation().kind()).isEqualTo(Violation.Kind.LIVELOCK);
        assertThat(comparison.expected.hasLivelock()).as("%s: %s", model, program).isTrue();
      } else {
        assertThat(found.executions()).as(program).isEqualTo(SAMPLES);
      }
    }
    assertThat(livelocks).isStrictlyBetween(0, 2 * PROGRAMS);
  }

  @Test
  void samplesReadStaleValuesWhereTheModelAllowsIt() {
    Set<String> graphs = new HashSet<>();
    var weak = new Comparison(STORE_BUFFERING, MemoryModel.JMM);
    weak.sample(MemoryModel.JMM, SAMPLES, graphs);
    assertThat(graphs).isEqualTo(weak.expectedGraphs());
    assertThat(new Comparison(STORE_BUFFERING, MemoryModel.SC).expectedGraphs())
        .hasSize(graphs.size() - 1);
  }
}
