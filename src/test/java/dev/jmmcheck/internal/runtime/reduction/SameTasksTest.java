package dev.jmmcheck.internal.runtime.reduction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * Symmetry of threads that run the same task changes no verdict and no set of outcomes. System
 * properties make the random part longer or different.
 */
class SameTasksTest {
  private static final int PROGRAMS = Integer.getInteger("jmmcheck.symmetry.programs", 15);
  private static final long FIRST_SEED = Long.getLong("jmmcheck.symmetry.seed", 1);
  private static final Tuning ON = Tuning.DEFAULT.using(Reduction.SAME_TASKS);

  @Test
  void changesNothingOnRandomPrograms() {
    int reduced = 0;
    for (long seed = FIRST_SEED; seed < FIRST_SEED + PROGRAMS; seed++) {
      List<String> program = SameTaskProgram.generate(seed);
      Findings on = check(program, ON);
      reduced += on.executions() < compareWithOff(program, on).executions() ? 1 : 0;
    }
    assertThat(reduced).isBetween(PROGRAMS / 5, PROGRAMS - 1);
  }

  @ParameterizedTest
  @FieldSource("dev.jmmcheck.internal.runtime.reduction.SameTaskProgram#WAYS")
  void exploresOneOrderOfEachWay(String way) {
    Findings on = check(List.of(way, "5", "l", "", "", ""), ON);
    assertThat(on.failure()).isNull();
    // The three threads that have seen more than 1 then add to a sum in any order.
    assertThat(on.executions()).isEqualTo(6);
  }

  /** Each has a race or an outcome that only the threads' other order shows. */
  @ParameterizedTest
  @CsvSource({
    "thread, d, D, '', true",
    "execute, d, D, '', true",
    "thread, p, '', P, true",
    "submit, p, '', P, true",
    "thread, q, S, '', false",
    "thread, a, '', R, false",
    "thread, a, '', X, false",
    "subclass, n, '', '', false",
    "run, ai, '', '', false",
    "subclass, ai, '', '', false",
    "run, ao, '', '', false",
    "invokeAll, at, '', '', false"
  })
  void seesWhatTellsThreadsApart(
      String way, String task, String afterStart, String afterJoin, boolean fails) {
    List<String> program = List.of(way, "2", task, "", afterStart, afterJoin);
    Findings on = check(program, ON);
    compareWithOff(program, on);
    assertThat(on.failure() != null).isEqualTo(fails);
    assertThat(fails || on.outcomes().size() > 1).isTrue();
  }

  @Test
  void theNumberOfWorkersChangesNothing() {
    List<String> program = List.of("thread", "3", "aro", "w", "", "");
    assertThat(check(program, ON.withWorkers(2)))
        .usingRecursiveComparison()
        .isEqualTo(check(program, ON));
  }

  private static Findings compareWithOff(List<String> program, Findings on) {
    Findings off = check(program, Tuning.DEFAULT);
    assertThat(on.limitReached()).as("%s", program).isNull();
    assertThat(off.limitReached()).as("%s", program).isNull();
    assertThat(on.failure() == null).as("%s", program).isEqualTo(off.failure() == null);
    if (on.failure() == null) {
      assertThat(on.outcomes().keySet()).as("%s", program).isEqualTo(off.outcomes().keySet());
    }
    return off;
  }

  private static Findings check(List<String> program, Tuning tuning) {
    return EmbeddedEngine.check(
        new Scenario(SameTaskProgram.class.getName(), "main", program),
        new Semantics(MemoryModel.JMM, false, List.of(), List.of(), false, true),
        Limits.DEFAULT,
        SameTaskProgram.class.getClassLoader(),
        tuning);
  }
}
