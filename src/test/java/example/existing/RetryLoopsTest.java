package example.existing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.Verdict;
import dev.jmmcheck.ViolationKind;
import dev.jmmcheck.memory.Threads;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Loops that spin a fixed number of times, and loops that another thread makes start over. */
class RetryLoopsTest {
  private static final int SPINS = 1_000_000;
  private static final int SPOILED = -1;

  @ParameterizedTest
  @ValueSource(strings = {"up", "down", "field", "thenYield"})
  void aLongSpinCostsFewExecutions(String form) {
    Result result = check("spins", form, "right");
    assertThat(result.verdict()).as("%s", result).isEqualTo(Verdict.VERIFIED);
    assertThat(result.executions()).isLessThan(10);
    assertThat(result.notes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"up", "down", "field", "thenYield"})
  void aLongSpinStillRunsOut(String form) {
    assertThat(check("spins", form, "hasty").violation()).contains(ViolationKind.ASSERTION);
  }

  @ParameterizedTest
  @ValueSource(strings = {"countsHits", "keepsCounter"})
  void everyTryIsMadeIfTheirNumberShows(String scenario) {
    Result result = check(scenario);
    assertThat(result.verdict()).as("%s", result).isEqualTo(Verdict.VERIFIED);
    assertThat(result.outcomes()).hasSize(13);
  }

  @Test
  void aWaitMayBackOffNowAndThen() {
    Result result = check("backsOff", "right");
    assertThat(result.verdict()).as("%s", result).isEqualTo(Verdict.VERIFIED);
    assertThat(check("backsOff", "neverReady").violation()).contains(ViolationKind.LIVELOCK);
  }

  @Test
  void aRarePauseStillUsesUpThePermit() {
    assertThat(check("backsOff", "parks").violation()).contains(ViolationKind.DEADLOCK);
  }

  @Test
  void roundsThatSpoilEachOtherAreBoundedWithANote() {
    Result result = check("drawsCells", "right");
    assertThat(result.verdict()).as("%s", result).isEqualTo(Verdict.VERIFIED);
    assertThat(result.notes()).containsExactly("retry-bound");
    assertThat(check("drawsCells", "givesUp").violation()).contains(ViolationKind.ASSERTION);
  }

  @Test
  void aLoopThatWaitsForAnswersMakesAllItsRounds() {
    Result result = check("converses", "12");
    assertThat(result.verdict()).as("%s", result).isEqualTo(Verdict.VERIFIED);
    assertThat(result.notes()).isEmpty();
    assertThat(check("converses", "11").violation()).contains(ViolationKind.ASSERTION);
  }

  private static Result check(String scenario, String... arguments) {
    return Checker.create().withoutTraces().check(Scenarios.class, scenario, arguments);
  }

  static final class Scenarios {
    private final int limit = Integer.valueOf(SPINS);
    private volatile boolean ready;
    private int data;

    static void spins(String form, String kind) {
      var shared = new Scenarios();
      Threads.run(
          () -> {
            boolean inTime = shared.spin(form);
            assert inTime || kind.equals("right");
            assert !inTime || shared.data == 1;
          },
          () -> {
            shared.data = 1;
            shared.ready = true;
          });
    }

    static void backsOff(String kind) {
      var shared = new Scenarios();
      Threads.run(
          () -> {
            LockSupport.unpark(Thread.currentThread());
            for (int i = 0; !shared.ready; i++) {
              if ((i & 0xFFFF) == 0xFFFF) {
                LockSupport.parkNanos(10);
              } else {
                Thread.onSpinWait();
              }
            }
            if (kind.equals("parks")) {
              LockSupport.park();
            }
          },
          () -> shared.ready = !kind.equals("neverReady"));
    }

    static void countsHits() {
      var shared = new Scenarios();
      var hits = new AtomicInteger();
      Threads.run(
          () -> {
            for (int i = 0; i < 12; i++) {
              if (shared.ready) {
                hits.incrementAndGet();
              }
            }
          },
          () -> shared.ready = true);
      Outcomes.record(hits.get());
    }

    static void keepsCounter() {
      var shared = new Scenarios();
      Threads.run(
          () -> {
            int tries = 0;
            while (tries < 12 && !shared.ready) {
              tries++;
            }
            Outcomes.record(tries);
          },
          () -> shared.ready = true);
    }

    /** A taker that comes before the giver spoils their cell, and both go on to the next. */
    static void drawsCells(String kind) {
      var cells = new AtomicIntegerArray(1000);
      var givers = new AtomicInteger();
      var takers = new AtomicInteger();
      var taken = new AtomicInteger();
      Threads.run(
          () -> {
            while (!cells.compareAndSet(givers.getAndIncrement(), 0, 7) && kind.equals("right")) {}
          },
          () -> {
            while (taken.get() == 0 && takers.get() < givers.get()) {
              taken.set(cells.getAndSet(takers.getAndIncrement(), SPOILED));
            }
          });
      assert taken.get() == 7 || cells.get(takers.get()) == 7;
    }

    static void converses(String expected) {
      var questions = new AtomicInteger();
      var answers = new AtomicInteger();
      Threads.run(
          () -> {
            while (questions.incrementAndGet() < 12) {
              while (answers.get() != questions.get()) {}
            }
          },
          () -> {
            while (answers.get() < 11) {
              answers.set(awaitMore(questions, answers.get()));
            }
          });
      assert questions.get() == Integer.parseInt(expected);
    }

    private static int awaitMore(AtomicInteger counter, int known) {
      while (counter.get() == known) {}
      return known + 1;
    }

    private boolean spin(String form) {
      return switch (form) {
        case "up" -> countUp();
        case "down" -> countDown(SPINS);
        case "field" -> countToField();
        default -> spinThenYield();
      };
    }

    private boolean countUp() {
      for (int i = 0; i < SPINS; i++) {
        if (ready) {
          return true;
        }
      }
      return false;
    }

    private boolean countDown(int spins) {
      while (!ready) {
        if (spins-- <= 0) {
          return false;
        }
      }
      return true;
    }

    private boolean countToField() {
      int tries = 0;
      do {
        if (ready) {
          return true;
        }
      } while (++tries <= limit);
      return false;
    }

    @SuppressWarnings("ThreadPriorityCheck") // This is how libraries back off.
    private boolean spinThenYield() {
      boolean inTime = true;
      for (int tries = 0; !ready; tries++) {
        if (tries > SPINS) {
          inTime = false;
          Thread.yield();
        }
      }
      return inTime;
    }
  }
}
