package dev.jmmcheck.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/**
 * On seeded random programs with loops, locks and identical threads, no reduction changes a verdict
 * or a set of outcomes, and the number of workers changes nothing at all. System properties make
 * the run longer or different.
 */
class ReductionsTest {
  private static final int PROGRAMS = Integer.getInteger("jmmcheck.reductions.programs", 24);
  private static final int STEPS = Integer.getInteger("jmmcheck.reductions.steps", 4);
  private static final long FIRST_SEED = Long.getLong("jmmcheck.reductions.seed", 1);

  @Test
  void noReductionChangesAVerdictOrTheOutcomes() {
    Set<Reduction> savedWork = EnumSet.noneOf(Reduction.class);
    Set<Boolean> verdicts = new HashSet<>();
    for (long seed = FIRST_SEED; seed < FIRST_SEED + PROGRAMS; seed++) {
      Findings reduced = check(seed, STEPS, Tuning.DEFAULT);
      verdicts.add(reduced.failure() == null);
      assertAgree(
          seed, "all", reduced, check(seed, STEPS, Tuning.DEFAULT.without(Reduction.values())));
      for (Reduction reduction : Reduction.values()) {
        Findings full = check(seed, STEPS, Tuning.DEFAULT.without(reduction));
        assertAgree(seed, reduction.name(), reduced, full);
        if (full.executions() + full.blocked() != reduced.executions() + reduced.blocked()) {
          savedWork.add(reduction);
        }
      }
    }
    // A generator that lost its variety would pass without testing anything.
    assertThat(verdicts).hasSize(2);
    assertThat(savedWork)
        .contains(
            Reduction.RETRIES,
            Reduction.REPEATED_WRITES,
            Reduction.WAITING_IN_PLACE,
            Reduction.SYMMETRY);
  }

  @Test
  void theNumberOfWorkersChangesNothing() {
    for (long seed = FIRST_SEED; seed < FIRST_SEED + PROGRAMS / 2; seed++) {
      Findings alone = check(seed, STEPS + 1, Tuning.DEFAULT);
      Findings shared = check(seed, STEPS + 1, Tuning.DEFAULT.withWorkers(2 + (int) (seed % 2)));
      assertThat(shared)
          .as("seed %d: %s", seed, LoopingProgram.generate(seed, STEPS + 1))
          .usingRecursiveComparison()
          .ignoringFields("thrown")
          .isEqualTo(alone);
    }
  }

  private static void assertAgree(long seed, String without, Findings reduced, Findings full) {
    String program =
        "seed %d %s without %s".formatted(seed, LoopingProgram.generate(seed, STEPS), without);
    assertThat(reduced.limitReached()).as(program).isNull();
    assertThat(full.limitReached()).as(program).isNull();
    assertThat(reduced.failure() == null).as(program).isEqualTo(full.failure() == null);
    if (reduced.failure() == null) {
      assertThat(reduced.outcomes().keySet()).as(program).isEqualTo(full.outcomes().keySet());
      assertThat(reduced.sawRace()).as(program).isEqualTo(full.sawRace());
    }
  }

  private static Findings check(long seed, int steps, Tuning tuning) {
    MemoryModel model =
        seed % 5 == 0 ? MemoryModel.SC : seed % 5 == 1 ? MemoryModel.TSO : MemoryModel.JMM;
    return EmbeddedEngine.check(
        new Scenario(LoopingProgram.class.getName(), "main", LoopingProgram.generate(seed, steps)),
        new Semantics(model, seed % 3 == 0, List.of(), List.of()),
        Limits.DEFAULT,
        LoopingProgram.class.getClassLoader(),
        tuning);
  }
}
