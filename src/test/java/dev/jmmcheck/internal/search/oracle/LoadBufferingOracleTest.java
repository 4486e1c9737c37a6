package dev.jmmcheck.internal.search.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.run.Extra;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The second pass finds each execution that a processor could show, and none that is forbidden. */
class LoadBufferingOracleTest {
  private static final int PROGRAMS = Integer.getInteger("jmmcheck.oracle.programs", 40);
  private static final int ACCESSES = Integer.getInteger("jmmcheck.oracle.accesses", 8);
  private static final long SEED = Long.getLong("jmmcheck.oracle.seed", 0);

  @Test
  void liesBetweenBothBounds() {
    List<String> faults = new ArrayList<>();
    int withCycles = 0;
    for (long seed = SEED; seed < SEED + PROGRAMS; seed++) {
      List<String> threads = generate(new Random(seed));
      var expected = new CyclicEnumerator(threads);
      withCycles += expected.must.isEmpty() ? 0 : 1;
      faultsOf(threads, expected).stream().limit(1).forEach(faults::add);
    }
    assertThat(faults).isEmpty();
    assertThat(withCycles).isGreaterThan(PROGRAMS / 4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Crx 1 2 Rpx Woy 1 | Ray Wpz 2 | Roz Rox Say 2 ! 0 ( Wpx 1 )",
        "Rox Doy | Crx 1 1 Woz 2 Roy Srz 2 | Raz Crz 0 1 Wox 1",
        "Doy Rax Dry | Sry 2 Roz Woy 1 Wpz 1 | Roz Wrx 2",
        "Rox Woy 1 Dry | Sry 2 Rox Wpz 1 | Rpz Dox Fa",
        "Crx 1 2 Woy 2 ? 0 ( Wrz 2 ) Cay 0 2 | Cry 0 1 Srz 2 | Roz Fv Wox 1",
        "Cry 0 2 Sax 1 Cvx 0 1 Say 2 | Sry 1 Roz Wpz 1 | Srz 1 Wrx 2",
        "Rpx ? 1 ( Woy 1 ) Dox ! 0 ( Wpy 2 ) | Cry 1 1 Roz Woz 1 | Roz Dpx",
        "Rox Doy Roy Doy | Sry 1 Woz 1 Wox 1 | Roz Wox 2",
        "Crx 1 2 Doy | Roy Fr Saz 1 | Srz 2 Woy 1 Crz 1 2 ! 0 ( Wox 1 )",
        "! 0 ( Woz 1 ) Rax Doy | Cry 1 1 Woz 1 | Roz Doy Fr Wpx 1",
        "Rax Wox 1 ? 1 ( Woy 1 ) Wox 1 | Roy Srx 2 Wpz 1 | Roz Drx",
        "Rax Woy 2 | Srz 1 Roy Woz 1 | Crz 0 2 Rpx Wpx 2"
      })
  void followsAnUpdateThatReadsFromTheFuture(String program) {
    List<String> threads = List.of(program.split(" \\| "));
    assertThat(faultsOf(threads, new CyclicEnumerator(threads))).isEmpty();
  }

  private static List<String> faultsOf(List<String> threads, CyclicEnumerator expected) {
    String text = "T ( ( " + String.join(" ) ( ", threads) + " ) ) Rpx Rpy Rpz";
    Findings found =
        EmbeddedEngine.check(
            new Scenario(CellMachine.class.getName(), "main", List.of(text.split(" "))),
            new Semantics(MemoryModel.JMM, true, List.of(), List.of()),
            Limits.DEFAULT,
            CellMachine.class.getClassLoader(),
            Tuning.DEFAULT.with(Extra.LOAD_BUFFERING, Extra.ALL_LOAD_BUFFERING));
    assertThat(found.outcomes()).as(text).isEqualTo(expected.acyclic);
    List<String> faults = new ArrayList<>(found.notes());
    Map<String, Long> cyclic = found.cyclic().outcomes();
    expected.must.forEach(
        (outcome, count) -> {
          if (cyclic.getOrDefault(outcome, 0L) < count) {
            faults.add("too few of " + outcome);
          }
        });
    cyclic.forEach(
        (outcome, count) -> {
          if (count > expected.may.getOrDefault(outcome, 0L)) {
            faults.add("too many of " + outcome);
          } else if (!expected.grounded.contains(outcome)) {
            faults.add("out of thin air: " + outcome);
          }
        });
    return faults.stream().map(fault -> text + ": " + fault).toList();
  }

  /** A ring in which each thread reads what the one before it writes, with more thrown in. */
  private static List<String> generate(Random random) {
    int size = 2 + random.nextInt(2);
    List<List<String>> threads = new ArrayList<>();
    for (int thread = 0; thread < size; thread++) {
      char from = Program.LOCATIONS.charAt(thread);
      char to = Program.LOCATIONS.charAt((thread + 1) % size);
      threads.add(new ArrayList<>(List.of(read(random, from), write(random, to))));
    }
    if (random.nextInt(4) == 0) {
      threads.add(new ArrayList<>(List.of("Wrx " + value(random))));
    }
    for (int more = ACCESSES - 2 * threads.size(); more > 0; more--) {
      List<String> thread = threads.get(random.nextInt(threads.size()));
      char location = Program.LOCATIONS.charAt(random.nextInt(CyclicEnumerator.LOCATIONS));
      String step =
          switch (random.nextInt(9)) {
            case 0 -> "F" + oneOf(random, "arv");
            case 1, 2, 3, 4 -> read(random, location);
            default -> write(random, location);
          };
      thread.add(random.nextInt(thread.size() + 1), step);
    }
    return threads.stream().map(steps -> String.join(" ", steps)).toList();
  }

  private static String read(Random random, char location) {
    return switch (random.nextInt(10)) {
      case 0 -> "S" + oneOf(random, "rrav") + location + " " + value(random);
      case 1 ->
          "C" + oneOf(random, "rrav") + location + " " + random.nextInt(2) + " " + value(random);
      default -> "R" + oneOf(random, "oooooppa") + location;
    };
  }

  private static String write(Random random, char location) {
    String target = "" + oneOf(random, "oooooppr") + location;
    return switch (random.nextInt(10)) {
      case 0, 1 -> "D" + target;
      case 2, 3 ->
          oneOf(random, "?!")
              + " "
              + random.nextInt(2)
              + " ( W"
              + target
              + " "
              + value(random)
              + " )";
      case 4 -> "S" + oneOf(random, "aar") + location + " " + value(random);
      default -> "W" + target + " " + value(random);
    };
  }

  private static int value(Random random) {
    return 1 + random.nextInt(GuessingThread.VALUES - 1);
  }

  private static char oneOf(Random random, String letters) {
    return letters.charAt(random.nextInt(letters.length()));
  }
}
