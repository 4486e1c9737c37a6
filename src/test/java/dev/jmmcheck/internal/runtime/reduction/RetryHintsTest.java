package dev.jmmcheck.internal.runtime.reduction;

import static dev.jmmcheck.internal.model.MemoryModel.JMM;
import static dev.jmmcheck.internal.model.MemoryModel.SC;
import static dev.jmmcheck.internal.model.MemoryModel.TSO;
import static dev.jmmcheck.internal.runtime.reduction.Reduction.CONFIRMATIONS;
import static dev.jmmcheck.internal.runtime.reduction.Reduction.KNOWN_WAITS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.model.LoadBuffering;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.run.Extra;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Violation.Kind;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Hints change no verdict, and not even the number of executions with each outcome. System
 * properties make the run longer or different.
 */
class RetryHintsTest {
  private static final int PROGRAMS = Integer.getInteger("jmmcheck.hints.programs", 30);
  private static final int STEPS = Integer.getInteger("jmmcheck.hints.steps", 3);
  private static final long FIRST_SEED = Long.getLong("jmmcheck.hints.seed", 1);
  private static final List<MemoryModel> MODELS = List.of(SC, TSO, JMM, JMM, JMM);

  private record Trial(List<String> threads, MemoryModel model, boolean allowsRaces) {
    Trial(String threads) {
      this(List.of(threads.split(" ")), JMM, false);
    }

    Findings check(Tuning tuning) {
      return EmbeddedEngine.check(
          new Scenario(RetryingProgram.class.getName(), "main", threads),
          new Semantics(model, allowsRaces, List.of(), List.of()),
          Limits.DEFAULT,
          RetryingProgram.class.getClassLoader(),
          tuning);
    }
  }

  @Test
  void hintsChangeOnlyTheBlockedRuns() {
    int saving = 0;
    for (long seed = FIRST_SEED; seed < FIRST_SEED + PROGRAMS; seed++) {
      var trial =
          new Trial(
              RetryingProgram.generate(seed, STEPS), MODELS.get((int) (seed % 5)), seed % 3 == 0);
      Findings hinted = trial.check(Tuning.DEFAULT);
      saving += hinted.blocked() < compare(trial, hinted).blocked() ? 1 : 0;
    }
    // Programs that got no hints would pass without testing anything.
    assertThat(saving).isGreaterThan(PROGRAMS / 4);
  }

  @ParameterizedTest
  @CsvSource({
    "1Isx 1Isx 1Isx 1Isx",
    "1JsxJsx 1JoxJsx 1Jvx",
    "1Ksx 1Ksx 1Ksx",
    "1PsyQsx 1PsyQsx 1Qsx",
    "3PsyQsx",
    "1Lsx 1Lsx 1Lsx",
    "1Tsx 1Tsx 1Tsx",
    "1Nsx 1Nsx 1Nsx",
    "4Lsx"
  })
  void retryLoopsAndLocksHaveFewerBlockedRunsThanCompleteOnes(String threads) {
    var trial = new Trial(threads);
    Findings hinted = trial.check(Tuning.DEFAULT);
    Findings full = compare(trial, hinted);
    assertThat(hinted.failure()).isNull();
    assertThat(hinted.blocked()).isLessThanOrEqualTo(hinted.executions());
    assertThat(full.blocked()).isGreaterThan(full.executions());
  }

  @ParameterizedTest
  @CsvSource({
    "1Qsx 1Csx, DATA_RACE",
    "1Csx 1Qsx, DATA_RACE",
    "1Gsx 1Hsx, DATA_RACE",
    "1Hsx 1Gsx, DATA_RACE",
    "1Xsx 1Jsx 1Jsx, ASSERTION",
    "1Jsx 1Jsx 1Xsx, ASSERTION",
    "1Msx 1Vsx, ASSERTION",
    "1csx 1ksx, ASSERTION",
    "1csx 1isx 1ksx, ASSERTION",
    "1Zsx 1Isx 1Isx, LIVELOCK",
    "1zsx 1zsx, LIVELOCK"
  })
  void aViolationThatNeedsAFailedTryIsFound(String threads, Kind kind) {
    assertThat(new Trial(threads).check(Tuning.DEFAULT).failure().violation().kind())
        .isEqualTo(kind);
  }

  @ParameterizedTest
  @CsvSource({"1PsyQsx 1PsyQsx 1PsyQsx", "1Lsx 1Tsx 1Nsx 1Lsx", "2Bsx 1Jsx 1Jsx 1Wsx"})
  void theNumberOfWorkersChangesNothing(String threads) {
    var trial = new Trial(threads);
    assertThat(trial.check(Tuning.DEFAULT.withWorkers(3)))
        .usingRecursiveComparison()
        .isEqualTo(trial.check(Tuning.DEFAULT));
  }

  /** Stores that are not ordered, and loads that are confirmed only for some values. */
  @ParameterizedTest
  @CsvSource({"1Isx 1Isx 1wsx 1Wsx", "1Qsx 1Psy 1Psy 1Qsx", "1BsxBsx 1Jsx 1Jsx 1Bsx"})
  void aWrongGuessLosesNoExecution(String threads) {
    var trial = new Trial(threads);
    assertThat(compare(trial, trial.check(Tuning.DEFAULT)).failure()).isNull();
  }

  /** The last two have a value that returns, and a write that does not release what it has seen. */
  @ParameterizedTest
  @CsvSource({
    "1EsyDsx 1EsyDsx, true",
    "1Fsx 1isx 1isx, true",
    "1fsx 1fsx 1Wsx, true",
    "1Fsx 1isx 1dsx, false",
    "1Fsx 1hsx 1jsx, false"
  })
  void aValidationFailsLessOftenIfItsGuardsHold(String threads, boolean saves) {
    var trial = new Trial(threads);
    Findings hinted = trial.check(Tuning.DEFAULT);
    compare(trial, hinted);
    long without = trial.check(Tuning.DEFAULT.without(Reduction.VALIDATIONS)).blocked();
    assertThat(hinted.blocked() < without).isEqualTo(saves);
  }

  @Test
  void aCycleThatShowsOnlyInAFailedTryIsExplored() {
    var trial = new Trial("1RoyJox 1aoxWoy");
    Tuning withCycles = Tuning.DEFAULT.with(Extra.LOAD_BUFFERING, Extra.ALL_LOAD_BUFFERING);
    Findings hinted = trial.check(withCycles);
    Findings full = trial.check(withCycles.without(CONFIRMATIONS, KNOWN_WAITS));
    assertThat(hinted.blocked()).isLessThan(full.blocked());
    assertThat(hinted.cyclic()).isEqualTo(full.cyclic());
    assertThat(hinted.cyclic().count()).isPositive();
  }

  /** A lost race raises the note on load buffering even where it can close no cycle. */
  private static List<String> otherNotes(Findings findings) {
    return findings.notes().stream().filter(note -> !note.equals(LoadBuffering.NOTE)).toList();
  }

  private static Findings compare(Trial trial, Findings hinted) {
    Findings full = trial.check(Tuning.DEFAULT.without(CONFIRMATIONS, KNOWN_WAITS));
    assertThat(hinted.limitReached()).as("%s", trial).isNull();
    assertThat(hinted.failure() == null).as("%s", trial).isEqualTo(full.failure() == null);
    if (hinted.failure() == null) {
      assertThat(hinted.outcomes()).as("%s", trial).isEqualTo(full.outcomes());
      assertThat(otherNotes(hinted)).as("%s", trial).isEqualTo(otherNotes(full));
      assertThat(hinted.racyOutcomes()).as("%s", trial).isEqualTo(full.racyOutcomes());
    }
    return full;
  }
}
