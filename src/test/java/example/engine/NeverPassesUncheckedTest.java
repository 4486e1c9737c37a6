package example.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.CannotCheckException;
import dev.jmmcheck.Checker;
import dev.jmmcheck.Engine;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.Verdict;
import dev.jmmcheck.memory.Fence;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A limit or a scenario that cannot be repeated never ends in "verified". */
class NeverPassesUncheckedTest {
  private static final String RUNS = "example.engine.runs";
  private static final Checker CHECKER = Checker.create().engine(Engine.EMBEDDED).withoutTraces();

  @ParameterizedTest
  @CsvSource({
    "writesForEver, more than 200 events",
    "loopsInPlace, never ends",
    "countsForEver, loop iterations",
    "recursesForEver, stack",
    "startsThreadsForEver, more than 200 events"
  })
  void aLimitIsIncomplete(String scenario, String reason) {
    Result result = CHECKER.maxEvents(200).check(Scenarios.class, scenario);
    assertThat(result.verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThatThrownBy(result::assertVerified)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(reason);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void soIsATimeOut(int workers) {
    Result result =
        CHECKER.workers(workers).timeout(Duration.ofMillis(200)).check(Scenarios.class, "isHuge");
    assertThat(result.verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(result.toString()).contains("--timeout");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"writesItsRunNumber", "recordsItsRunNumber", "changesItsThreads", "failsOnlyOnce"})
  void aScenarioThatChangesIsRefused(String scenario, @TempDir Path folder) throws IOException {
    System.setProperty(RUNS, Files.createFile(folder.resolve("runs")).toString());
    try {
      assertThatThrownBy(() -> CHECKER.check(Scenarios.class, scenario))
          .isInstanceOf(CannotCheckException.class)
          .hasMessageContaining("not deterministic");
    } finally {
      System.clearProperty(RUNS);
    }
  }

  static final class Scenarios {
    final IntCell cell = new IntCell();

    void writesForEver() {
      Threads.run(
          () -> {
            while (cell.getAndAdd(1) >= 0) {
              Fence.full();
            }
          });
    }

    void loopsInPlace() {
      int never = cell.getPlain();
      Threads.run(() -> Spin.until(() -> never == 1));
    }

    void countsForEver() {
      long sum = 0;
      while (sum >= 0) {
        sum++;
      }
    }

    int recursesForEver() {
      return 1 + recursesForEver();
    }

    void startsThreadsForEver() {
      while (true) {
        Threads.run(() -> {});
      }
    }

    void isHuge() {
      Runnable[] tasks = new Runnable[30];
      for (int i = 0; i < tasks.length; i++) {
        tasks[i] = () -> cell.getAndAdd(1);
      }
      Threads.run(tasks);
    }

    void writesItsRunNumber() {
      int run = nextRun();
      Threads.run(() -> cell.setOpaque(run), cell::getOpaque);
    }

    void recordsItsRunNumber() {
      Outcomes.record(nextRun());
    }

    void changesItsThreads() {
      Threads.run(nextRun() % 2 == 0 ? cell::getOpaque : Fence::full, () -> cell.setOpaque(1));
    }

    void failsOnlyOnce() {
      int run = nextRun();
      Threads.run(cell::getOpaque);
      assertTrue(run > 1);
    }

    private static int nextRun() {
      // A file keeps its count, while a system property is put back for each execution.
      try {
        Path runs = Path.of(System.getProperty(RUNS));
        return (int) Files.size(Files.write(runs, new byte[1], StandardOpenOption.APPEND));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
