package example.buffering;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Engine;
import dev.jmmcheck.Model;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.Verdict;
import dev.jmmcheck.ViolationKind;
import dev.jmmcheck.junit.ModelCheck;
import dev.jmmcheck.memory.Fence;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadBufferingTest {
  private static final Checker CHECKER =
      Checker.create().model(Model.JMM).engine(Engine.EMBEDDED).withoutTraces();

  private final IntCell x = new IntCell();
  private final IntCell y = new IntCell();
  private int first;
  private int second;
  private int data;

  @ModelCheck(
      model = Model.JMM,
      engine = Engine.EMBEDDED,
      failOnNotes = true,
      outcomes = {"0, 0", "0, 1", "1, 0"},
      cyclicOutcomes = "1, 1")
  void eachThreadMaySeeTheOthersLaterWrite() {
    Threads.run(
        () -> {
          first = x.getOpaque();
          y.setOpaque(1);
        },
        () -> {
          second = y.getOpaque();
          x.setOpaque(1);
        });
    Outcomes.record(first, second);
  }

  @ParameterizedTest
  @CsvSource({"throw, ASSERTION", "race, DATA_RACE", "spin, LIVELOCK"})
  void findsEachKindOfViolationBehindACycle(String fault, ViolationKind kind) {
    Result result = CHECKER.check(getClass(), "afterCycle", fault, "opaque");
    assertThat(result.violation()).contains(kind);
    assertThat(result.toString()).contains("by load buffering", "FROM THE FUTURE");
    assertThat(CHECKER.check(getClass(), "afterCycle", fault, "release").assertVerified().notes())
        .isEmpty();
    assertThat(
            CHECKER
                .loadBuffering(false)
                .check(getClass(), "afterCycle", fault, "opaque")
                .assertVerified()
                .notes())
        .containsExactly("load-buffering");
  }

  void afterCycle(String fault, String mode) {
    Threads.run(
        () -> {
          int seen = x.getOpaque();
          if (mode.equals("release")) {
            y.setRelease(1);
          } else {
            y.setOpaque(1);
          }
          if (seen == 1) {
            data = fault.equals("race") ? 1 : 0;
            Spin.until(() -> !fault.equals("spin") || y.getOpaque() == 2);
            assert !fault.equals("throw");
          }
        },
        () -> {
          if (y.getOpaque() == 1) {
            x.setOpaque(1);
            second = fault.equals("race") ? data : 0;
          }
        });
  }

  @Test
  void tellsAnEarlyWriteFromOneToTheSameFieldOfAnotherObject() {
    assertThat(CHECKER.check(getClass(), "writesOnTheWay", "3", "always").violation())
        .contains(ViolationKind.ASSERTION);
    assertThat(CHECKER.check(getClass(), "writesOnTheWay", "3", "instead").assertVerified().notes())
        .isEmpty();
  }

  @Test
  void keepsTheNoteIfTheWayToAnEarlyWriteIsTooLong() {
    assertThat(CHECKER.check(getClass(), "writesOnTheWay", "50", "always").assertVerified().notes())
        .containsExactly("load-buffering");
  }

  void writesOnTheWay(String count, String when) {
    var slot = new AtomicInteger();
    var free = new AtomicInteger();
    var other = new AtomicInteger();
    Threads.run(
        () -> {
          first = slot.getOpaque();
          for (int i = 0; first == 1 && i < Integer.parseInt(count); i++) {
            other.setOpaque(i);
          }
          if (first == 0 || when.equals("always")) {
            free.setOpaque(1);
          }
        },
        () -> {
          if (free.getAcquire() == 1) {
            slot.setRelease(1);
          }
        });
    assert first == 0;
  }

  @Test
  void aNarrowFenceInACyclicExecutionIsNoted() {
    Result result = CHECKER.check(getClass(), "withNarrowFence").assertVerified();
    assertThat(result.cyclicExecutions()).isPositive();
    assertThat(result.notes()).containsExactly("weak-fence");
  }

  void withNarrowFence() {
    Threads.run(
        () -> {
          VarHandle.storeStoreFence();
          first = x.getOpaque();
          y.setOpaque(1);
        },
        () -> {
          second = y.getOpaque();
          x.setOpaque(1);
        });
  }

  /** The answer could pass the wait only if it were made whatever the flag held. */
  @ModelCheck(model = Model.JMM, engine = Engine.EMBEDDED, failOnNotes = true)
  void aWriteThatNeedsANewerValueIsNotEarly() {
    Threads.run(
        () -> {
          data = 1;
          x.setRelease(1);
        },
        () -> {
          Spin.until(() -> x.getOpaque() != 0);
          y.setOpaque(1);
          Fence.acquire();
          assert data == 1;
        },
        () -> {
          if (y.getOpaque() == 1) {
            x.setOpaque(2);
          }
        });
  }

  @Test
  void combinesCyclesThatHaveNothingToDoWithEachOther() {
    Result result = CHECKER.check(getClass(), "pairs", "3").assertVerified();
    assertThat(result.executions()).isEqualTo(3 * 3 * 3);
    assertThat(result.cyclicExecutions()).isEqualTo(4 * 4 * 4 - 3 * 3 * 3);
  }

  @Test
  @Tag("large")
  void leavesTheNoteWhenItsBudgetIsSpent() {
    assertThat(CHECKER.check(getClass(), "pairs", "9").assertVerified().notes())
        .containsExactly("load-buffering");
  }

  @Test
  void isIncompleteIfAllOfItIsAskedForAndTimeRunsOut() {
    Result result =
        CHECKER
            .loadBuffering(true)
            .timeout(Duration.ofMillis(1500))
            .check(getClass(), "pairs", "8");
    assertThat(result.verdict()).isEqualTo(Verdict.INCOMPLETE);
  }

  void pairs(String count) {
    var tasks = new Runnable[2 * Integer.parseInt(count)];
    var cells = new IntCell[tasks.length];
    for (int i = 0; i < tasks.length; i++) {
      int own = i;
      cells[own] = new IntCell();
      tasks[own] =
          () -> {
            cells[own].getOpaque();
            cells[own ^ 1].setOpaque(1);
          };
    }
    Threads.run(tasks);
  }
}
