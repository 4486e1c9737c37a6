package dev.jmmcheck.internal.search.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.search.oracle.ProgramGenerator.Family;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * On seeded random programs the search finds exactly the naive enumerator's graphs, each once, and
 * the same races and livelocks. System properties make the run longer or different.
 */
class SearchOracleTest {
  private static final int PROGRAMS = Integer.getInteger("jmmcheck.oracle.programs", 15);
  private static final int ACCESSES = Integer.getInteger("jmmcheck.oracle.accesses", 6);
  private static final long FIRST_SEED = Long.getLong("jmmcheck.oracle.seed", 1);

  private static final String STORE_BUFFERING = "T ( ( Wrx 1 Ray ) ( Wry 2 Rax ) )";

  @ParameterizedTest
  @EnumSource
  void findsExactlyTheEnumeratorsGraphs(Family family) {
    List<Enumerator> compared = new ArrayList<>();
    for (long seed = FIRST_SEED; seed < FIRST_SEED + PROGRAMS; seed++) {
      String program = ProgramGenerator.generate(seed, family, ACCESSES);
      for (MemoryModel model : MemoryModel.values()) {
        Comparison comparison = new Comparison(program, model);
        assertThat(comparison.difference()).as("seed %d, %s: %s", seed, model, program).isEmpty();
        compared.add(comparison.expected);
      }
    }

    // A generator that lost its variety would pass without testing anything.
    assertThat(compared)
        .anyMatch(found -> found.hasRace() && !found.hasLivelock())
        .anyMatch(found -> !found.hasRace() && !found.hasLivelock() && found.outcomes().size() > 3);
    assertThat(compared.stream().anyMatch(Enumerator::hasLivelock))
        .isEqualTo(family == Family.WAITS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        // One full fence keeps even plain reads coherent.
        "T ( ( Wpx 1 ) ( Rpx Fv Rpx ) )",
        "T ( ( Wpx 1 ) ( V 0 ( Rvx ) Fv V 0 ( Rpx ) ) )",
        // So does an acquire fence, also for another thread; a release fence does not.
        "T ( ( Wpx 1 ) ( Rpx Fa Rpx ) )",
        "T ( ( Wpx 1 ) ( Rpx Fr Rpx ) )",
        "T ( ( Wpx 1 ) ( Rpx Fa Wry 2 ) ( Ray Rox ) )",
        "T ( ( Wpx 1 ) ( Rpx Wry 2 ) ( Ray Fa Rpx ) )",
        // A compare-and-set does not fail on a value older than one that its thread has read.
        "T ( ( Wvx 1 ) ( Rpx Cvx 1 2 ) )",
        "T ( ( Rpx Cvx 1 2 ) ( Wvx 1 ) )",
        "T ( ( Wvx 1 ) ( Rpx Wry 2 ) ( Ray Cvx 1 4 ) )",
        // Starts and joins order volatile accesses and drain x86's store buffer.
        "T ( ( Wox 1 T ( ( ) ) Roy ) ( Wvy 2 Rvx ) )",
        "T ( ( Wvx 1 T ( ( Rvy ) ) ) ( Wvy 2 Rvx ) )",
        "T ( ( T ( ( Wvx 1 ) ) Rvy ) ( Wvy 2 Rvx ) )",
        "T ( ( Wox 1 Fv T ( ( Roy ) ) ) ( T ( ( Woy 2 ) ) Fv Rox ) )",
        // A release or acquire fence serves its own thread only.
        "T ( ( Wox 1 Fr T ( ( Woy 2 ) ) ) ( Ray Rox ) )",
        "T ( ( Wox 1 Wry 2 ) ( Roy T ( ( Fa Rox ) ) ) )",
        "T ( ( Wox 1 Wry 2 ) ( T ( ( Roy ) ) Fa Rox ) )",
        // Fences synchronise through plain accesses.
        "T ( ( Wox 1 Fr Wpy 2 ) ( Rpy Fa Rox ) )",
        // A failed CAS drains the store buffer.
        "T ( ( Wox 1 Caz 4 8 Roy ) ( Wvy 2 Rvx ) )",
        // A private access takes part in psc.
        "T ( ( Wvx 1 Wpp 8 Wrx 2 ) ( Rax Rvy ) ( Wvy 4 Rvx ) )",
        // Only the failed try races.
        "T ( ( Wpx 1 Wrx 2 ) ( U 2 ( Rax ) ) )",
        "T ( ( ) ( V 0 ( Rox ) ) )"
      })
  void agreesOnShapesThatChanceRarelyHits(String program) {
    for (MemoryModel model : MemoryModel.values()) {
      assertThat(new Comparison(program, model).difference()).as("%s", model).isEmpty();
    }
  }

  @Test
  void noticesAMissingGraph() {
    assertThat(new Comparison(STORE_BUFFERING, MemoryModel.JMM).differenceUnder(MemoryModel.SC))
        .contains("graph [ W1@0 R0,  W2@0 R0]: found 0 times, not 1");
  }

  @Test
  void noticesAnExtraGraph() {
    assertThat(new Comparison(STORE_BUFFERING, MemoryModel.SC).differenceUnder(MemoryModel.TSO))
        .contains("graph [ W1@0 R0,  W2@0 R0]: found 1 times, not 0");
  }
}
