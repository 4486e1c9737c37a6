package example.engine;

import static dev.jmmcheck.Engine.EMBEDDED;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Engine;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.junit.ModelCheck;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CopiesTest {
  private static final Checker CHECKER = Checker.create().engine(Engine.EMBEDDED).withoutTraces();

  final IntCell x = new IntCell();
  final IntCell y = new IntCell();

  @ParameterizedTest
  @CsvSource({"readers, 6", "ainc, 1", "binc, 120", "ttasLock, 120"})
  void fiveCopiesHaveOneExecutionOfEachShape(String scenario, long executions) {
    Result result = CHECKER.check(CopiesTest.class, scenario);
    result.assertVerified();
    assertThat(result.executions()).isEqualTo(executions);
  }

  @ModelCheck(
      engine = EMBEDDED,
      outcomes = {"1", "2", "3"})
  void copiesLoseUpdates() {
    Threads.copies(3, () -> x.setVolatile(x.getVolatile() + 1));
    Outcomes.record(x.getPlain());
  }

  @ModelCheck(engine = EMBEDDED, expect = DATA_RACE)
  void copiesRace() {
    Threads.copies(2, () -> x.setPlain(1));
  }

  @ModelCheck(
      engine = EMBEDDED,
      outcomes = {"true", "false"})
  void copiesThatCanTellThemselvesApartAreAllExplored() {
    long[] ids = new long[2];
    Threads.copies(2, () -> ids[x.getAndAdd(1)] = Thread.currentThread().getId());
    Outcomes.record(ids[0] < ids[1]);
  }

  @ModelCheck(
      engine = EMBEDDED,
      outcomes = {"0", "1"})
  void theFailureOfEitherCopyMayBeTheOneThrown() {
    try {
      Threads.copies(
          2,
          () -> {
            throw new IllegalStateException(String.valueOf(x.getAndAdd(1)));
          });
    } catch (IllegalStateException e) {
      Outcomes.record(e.getMessage());
    }
  }

  void readers() {
    Threads.run(() -> x.setRelease(1), () -> Threads.copies(5, x::getAcquire));
  }

  void ainc() {
    Threads.copies(5, () -> x.getAndAdd(1));
  }

  void binc() {
    Threads.copies(
        5,
        () -> {
          x.getAndAdd(1);
          y.getAndAdd(1);
        });
  }

  void ttasLock() {
    Threads.copies(
        5,
        () -> {
          Spin.until(() -> x.getOpaque() == 0 && x.compareAndExchangeAcquire(0, 1) == 0);
          y.setPlain(y.getPlain() + 1);
          x.setRelease(0);
        });
  }
}
