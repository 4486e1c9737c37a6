package dev.jmmcheck.internal.runtime.reduction;

import static dev.jmmcheck.internal.model.MemoryModel.JMM;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * On seeded random programs, back-offs and cycles give what a search without them gives under a
 * bound on the tries: no less under any bound, and no more under one that is large enough.
 */
class ExactWaitsTest {
  private static final int PROGRAMS = Integer.getInteger("jmmcheck.waits.programs", 16);
  private static final long FIRST_SEED = Long.getLong("jmmcheck.waits.seed", 1);
  private static final int SMALLEST_BOUND = 2;
  private static final int LARGEST_BOUND = 6;
  private static final Tuning WITHOUT =
      Tuning.DEFAULT.without(Reduction.BACK_OFFS, Reduction.CYCLES);

  @Test
  void theOutcomesAndRacesAreThoseOfABoundedSearch() {
    int compared = 0;
    for (long seed = FIRST_SEED; seed < FIRST_SEED + PROGRAMS; seed++) {
      List<String> threads = CyclingProgram.generate(seed);
      Findings exact = check(threads, 0, Tuning.DEFAULT);
      // A weak access to what a cycle writes leaves the loop endless.
      if (exact.limitReached() == null) {
        compare(threads, exact);
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(PROGRAMS * 3 / 4);
  }

  @ParameterizedTest
  @CsvSource({"BACK_OFFS, Bx", "CYCLES, Ix"})
  void withoutTheReductionTheLoopHasNoEnd(Reduction reduction, String loop) {
    assertThat(check(List.of(loop, "Ex"), 0, Tuning.DEFAULT).limitReached()).isNull();
    assertThat(check(List.of(loop, "Ex"), 0, Tuning.DEFAULT.without(reduction)).limitReached())
        .contains("--max-events");
  }

  private static void compare(List<String> threads, Findings exact) {
    for (int bound = SMALLEST_BOUND; bound <= LARGEST_BOUND; bound++) {
      Findings bounded = check(threads, bound, WITHOUT);
      assertThat(bounded.limitReached()).as("%s", threads).isNull();
      if (bounded.failure() != null) {
        assertThat(exact.failure()).as("%s", threads).isNotNull();
        return;
      } else if (exact.failure() == null) {
        Set<String> outcomes =
            bounded.outcomes().keySet().stream()
                .filter(outcome -> !outcome.contains(CyclingProgram.CUT))
                .collect(toSet());
        assertThat(exact.outcomes().keySet()).as("%s", threads).containsAll(outcomes);
        if (outcomes.equals(exact.outcomes().keySet())) {
          return;
        }
      }
    }
    throw new AssertionError("no bound gives as much as the exact search of " + threads);
  }

  private static Findings check(List<String> threads, int bound, Tuning tuning) {
    List<String> arguments = new ArrayList<>(List.of(String.valueOf(bound)));
    arguments.addAll(threads);
    return EmbeddedEngine.check(
        new Scenario(CyclingProgram.class.getName(), "main", arguments),
        new Semantics(JMM, false, List.of(), List.of()),
        Limits.DEFAULT.withMaxEvents(300),
        CyclingProgram.class.getClassLoader(),
        tuning);
  }
}
