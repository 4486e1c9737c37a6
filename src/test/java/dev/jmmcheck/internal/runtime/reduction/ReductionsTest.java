package dev.jmmcheck.internal.runtime.reduction;

import static dev.jmmcheck.internal.model.MemoryModel.JMM;
import static dev.jmmcheck.internal.model.MemoryModel.SC;
import static dev.jmmcheck.internal.model.MemoryModel.TSO;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.resume.Switching;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * On seeded random programs with loops, locks and identical threads, no reduction changes a verdict
 * or a set of outcomes, and the number of workers changes nothing at all. System properties make
 * the run longer or different.
 */
class ReductionsTest {
  private static final int PROGRAMS = Integer.getInteger("jmmcheck.reductions.programs", 30);
  private static final int STEPS = Integer.getInteger("jmmcheck.reductions.steps", 3);
  private static final long FIRST_SEED = Long.getLong("jmmcheck.reductions.seed", 1);
  private static final List<MemoryModel> MODELS = List.of(SC, TSO, JMM, JMM, JMM);

  private record Trial(List<String> threads, MemoryModel model, boolean allowsRaces) {
    static Trial random(long seed, int steps) {
      return new Trial(
          LoopingProgram.generate(seed, steps), MODELS.get((int) (seed % 5)), seed % 3 == 0);
    }

    Findings check(Tuning tuning) {
      return EmbeddedEngine.check(
          new Scenario(LoopingProgram.class.getName(), "main", threads),
          new Semantics(model, allowsRaces, List.of(), List.of()),
          Limits.DEFAULT,
          LoopingProgram.class.getClassLoader(),
          tuning);
    }
  }

  @Test
  void noReductionChangesAVerdictOrTheOutcomes() {
    Set<Boolean> verdicts = new HashSet<>();
    for (long seed = FIRST_SEED; seed < FIRST_SEED + PROGRAMS; seed++) {
      Trial trial = Trial.random(seed, STEPS);
      Findings reduced = trial.check(Tuning.DEFAULT);
      verdicts.add(reduced.failure() == null);
      compare(trial, reduced, Reduction.values());
      for (Reduction reduction : Reduction.values()) {
        compare(trial, reduced, reduction);
      }
    }
    // A generator that lost its variety would pass without testing anything.
    assertThat(verdicts).hasSize(2);
  }

  /** A switch that did nothing would make the comparison above empty. */
  @ParameterizedTest
  @CsvSource({
    "RETRIES, 1Isx 1Isx 1Isx",
    "REPEATED_WRITES, 1PsxQsx 1PsxQsx",
    "DEAD_ENDS, 1Usx 1Wsx",
    "WAITING_IN_PLACE, 1Usx 1Wsx",
    "SYMMETRY, 3Avx"
  })
  void aReductionSavesRuns(Reduction reduction, String threads) {
    var trial = new Trial(List.of(threads.split(" ")), JMM, false);
    Findings reduced = trial.check(Tuning.DEFAULT);
    Findings full = compare(trial, reduced, reduction);
    assertThat(new long[] {reduced.executions(), reduced.blocked()})
        .matches(
            counts -> Arrays.compare(counts, new long[] {full.executions(), full.blocked()}) < 0);
  }

  @ParameterizedTest
  @EnumSource(names = {"SILENT_ACCESSES", "EPILOGUE"})
  void aReductionSavesEvents(Reduction reduction) {
    var trial = new Trial(List.of("1Msx", "1Msx"), JMM, false);
    int[] sizes = new int[2];
    trial.check(Tuning.DEFAULT.showingGraphs(graph -> sizes[0] = graph.size()));
    trial.check(Tuning.DEFAULT.without(reduction).showingGraphs(graph -> sizes[1] = graph.size()));
    assertThat(sizes[0]).isPositive().isLessThan(sizes[1]);
  }

  @Test
  void theNumberOfWorkersChangesNothing() {
    for (long seed = FIRST_SEED; seed < FIRST_SEED + PROGRAMS / 2; seed++) {
      Trial trial = Trial.random(seed, STEPS + 2);
      assertThat(trial.check(Tuning.DEFAULT.withWorkers(2 + (int) (seed % 2))))
          .as("%s", trial)
          .usingRecursiveComparison()
          .ignoringFields("thrown")
          .isEqualTo(trial.check(Tuning.DEFAULT));
    }
  }

  @Test
  void resumableCopiesChangeNothing() {
    for (long seed = FIRST_SEED; seed < FIRST_SEED + PROGRAMS / 2; seed++) {
      Trial trial = Trial.random(seed, STEPS + 1);
      assertThat(trial.check(Tuning.DEFAULT.with(Switching.RESUMABLE_AT_ONCE)))
          .as("%s", trial)
          .usingRecursiveComparison()
          .ignoringFields("thrown")
          .isEqualTo(trial.check(Tuning.DEFAULT.with(Switching.NEVER_RESUMABLE)));
    }
  }

  private static Findings compare(Trial trial, Findings reduced, Reduction... without) {
    Findings full = trial.check(Tuning.DEFAULT.without(without));
    String name = trial + " without " + List.of(without);
    assertThat(reduced.limitReached()).as(name).isNull();
    assertThat(full.limitReached()).as(name).isNull();
    assertThat(reduced.failure() == null).as(name).isEqualTo(full.failure() == null);
    if (reduced.failure() == null) {
      assertThat(reduced.outcomes().keySet()).as(name).isEqualTo(full.outcomes().keySet());
    }
    return full;
  }
}
