package dev.jmmcheck.internal.runtime.memo;

import static dev.jmmcheck.internal.model.MemoryModel.JMM;
import static dev.jmmcheck.internal.model.MemoryModel.SC;
import static dev.jmmcheck.internal.model.MemoryModel.TSO;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.runtime.run.Carrier;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Predicted executions are those that runs would give: on seeded random programs the counts, the
 * outcomes and the verdicts are the same without them, and for any number of workers. System
 * properties make the run longer or different.
 */
class MemoTest {
  private static final int PROGRAMS = Integer.getInteger("jmmcheck.memo.programs", 12);
  private static final int STEPS = Integer.getInteger("jmmcheck.memo.steps", 4);
  private static final long FIRST_SEED = Long.getLong("jmmcheck.memo.seed", 1);
  private static final List<MemoryModel> MODELS = List.of(SC, TSO, JMM, JMM, JMM);

  private long predicted;

  private static Findings check(
      Class<?> type, List<String> program, MemoryModel model, boolean races, Tuning tuning) {
    return EmbeddedEngine.check(
        new Scenario(type.getName(), "main", program),
        new Semantics(model, races, List.of(), List.of()),
        Limits.DEFAULT,
        type.getClassLoader(),
        tuning);
  }

  private Tuning counting() {
    predicted = 0;
    return Tuning.DEFAULT.showingGraphs(
        graph -> predicted = ((Carrier) Thread.currentThread()).execution().searchRuns.predicted());
  }

  @Test
  void predictionsChangeNothing() {
    compareOn(MixedProgram.class, MixedProgram::generate);
  }

  @Test
  void predictionsOfValidationsAndWaitsChangeNothing() {
    compareOn(ValidatingProgram.class, seed -> ValidatingProgram.generate(seed, STEPS));
  }

  @Test
  void copiesWithoutSymmetryKeepTheirSortedOutcome() {
    Findings found =
        check(Copies.class, List.of(), JMM, false, Tuning.DEFAULT.without(Reduction.SYMMETRY));
    assertThat(found.outcomes()).isEqualTo(Map.of("0, 1, 2, 3", 24L));
  }

  static final class Copies {
    public static void main(String[] args) {
      var counter = new IntCell();
      Threads.copies(4, () -> Outcomes.record(counter.getAndAdd(1)));
    }
  }

  private void compareOn(Class<?> type, LongFunction<List<String>> generator) {
    Set<Boolean> verdicts = new HashSet<>();
    int programsWithPredictions = 0;
    for (long seed = FIRST_SEED; seed < FIRST_SEED + PROGRAMS; seed++) {
      List<String> program = generator.apply(seed);
      MemoryModel model = MODELS.get((int) (seed % 5));
      boolean races = seed % 3 == 0;
      String name = "seed " + seed + ": " + program;
      Findings with = check(type, program, model, races, counting());
      Findings without = check(type, program, model, races, Tuning.DEFAULT.without(Reduction.MEMO));
      verdicts.add(with.failure() == null);
      programsWithPredictions += predicted > 0 ? 1 : 0;

      assertThat(with.limitReached()).as(name).isNull();
      assertThat(with.failure() == null).as(name).isEqualTo(without.failure() == null);
      if (with.failure() == null) {
        assertThat(with.executions()).as(name).isEqualTo(without.executions());
        assertThat(with.outcomes()).as(name).isEqualTo(without.outcomes());
      }
      if (predicted > 0) {
        assertThat(check(type, program, model, races, Tuning.DEFAULT.withWorkers(3)))
            .as(name)
            .usingRecursiveComparison()
            .ignoringFields("thrown")
            .isEqualTo(with);
      }
    }
    // A generator that lost its variety would pass without testing anything.
    assertThat(verdicts).hasSize(2);
    assertThat(programsWithPredictions).isGreaterThan(PROGRAMS / 4);
  }

  @ParameterizedTest
  @CsvSource({
    "g- a1a0 a1a0 a1a0 a1a0",
    "go w0w1 w0w1 w0w1 w0w1",
    "go U1D0 U2D0 U3D0",
    "go l0 l0 l0 l0",
    "to w0w1 w0w1 w0w1 w0w1",
    "tc w0s0p0 w0g0 w0q0 w0q2"
  })
  void mostExecutionsAreNotRun(String program) {
    Findings findings =
        check(MixedProgram.class, List.of(program.split(" ")), JMM, false, counting());

    assertThat(findings.failure()).isNull();
    assertThat(predicted).isGreaterThan(findings.executions() / 2);
  }

  @ParameterizedTest
  @CsvSource({"ED ED ED", "S A A i i"})
  void mostBlockedRunsAreNotMadeEither(String program) {
    Findings findings =
        check(ValidatingProgram.class, List.of(program.split(" ")), JMM, false, counting());

    assertThat(findings.failure()).isNull();
    assertThat(predicted).isGreaterThan(findings.executions() + findings.blocked() / 4);
  }

  /** One wait is only blocked in the first executions, and is for ever in a later one. */
  @ParameterizedTest
  @CsvSource({"Z i i i, true", "Zi i i, true", "S S Z ii, false"})
  void aPredictedWaitHidesNoLivelock(String program, boolean fails) {
    Findings findings =
        check(ValidatingProgram.class, List.of(program.split(" ")), JMM, false, counting());

    assertThat(findings.failure() != null).isEqualTo(fails);
    assertThat(findings.limitReached()).isNull();
    assertThat(predicted).isPositive();
  }

  /** Each thread's history is known by the time that a write first spoils the validation. */
  @ParameterizedTest
  @CsvSource({"S ii o rJ", "ii o r S J"})
  void aPredictionChecksTheGuardOfAValidation(String program) {
    List<String> threads = List.of(program.split(" "));
    Findings with = check(ValidatingProgram.class, threads, JMM, false, counting());
    Tuning plain = Tuning.DEFAULT.without(Reduction.MEMO, Reduction.VALIDATIONS);
    Findings without = check(ValidatingProgram.class, threads, JMM, false, plain);

    assertThat(predicted).isPositive();
    assertThat(with.outcomes()).isEqualTo(without.outcomes());
    assertThat(with.blocked()).isEqualTo(without.blocked());
  }

  /** The search has predicted many executions by the time that it reaches the first that fails. */
  @ParameterizedTest
  @CsvSource({
    "sameValueWithoutOrder, 1, true",
    "sameValueWithoutOrder, 2, false",
    "newCombination, 3, true",
    "newCombination, 4, false"
  })
  void aLateFailureIsFound(String method, String argument, boolean fails) {
    Findings findings =
        EmbeddedEngine.check(
            new Scenario(LateFailures.class.getName(), method, List.of(argument)),
            new Semantics(JMM, false, List.of(), List.of()),
            Limits.DEFAULT,
            LateFailures.class.getClassLoader(),
            counting());

    assertThat(findings.failure() != null).isEqualTo(fails);
    assertThat(findings.limitReached()).isNull();
    assertThat(predicted).isPositive();
  }
}
