package example.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Engine;
import dev.jmmcheck.Result;
import dev.jmmcheck.Verdict;
import dev.jmmcheck.ViolationKind;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A loop whose counter or random number only says how to pause is a wait, and no other is. */
class BackOffTest {
  private static final Checker CHECKER = Checker.create().engine(Engine.EMBEDDED).withoutTraces();

  private final AtomicBoolean held = new AtomicBoolean();
  private final Random random = new Random();
  private volatile boolean ready;
  private int count;

  enum Lock {
    COUNTER,
    DOUBLING,
    RANDOM,
    GROWING_RANGE,
    STAGES,
    INNER_SPIN,
    HELPER,
    OBJECT,
    SWITCH_EXPRESSION
  }

  @ParameterizedTest
  @EnumSource
  void aLockThatBacksOffIsCheckedExactly(Lock lock) {
    Result result = check("add", lock.name(), "right").assertVerified();
    assertThat(result.notes()).isSubsetOf("random", "back-off");
    assertThat(result.notes().contains("back-off"))
        .as("whether a later pause might throw")
        .isEqualTo(lock == Lock.GROWING_RANGE || lock == Lock.HELPER);
    assertThat(check("add", lock.name(), "early").violation()).contains(ViolationKind.DATA_RACE);
    assertThat(check("add", lock.name(), "never").violation()).contains(ViolationKind.LIVELOCK);
    Result sampled = CHECKER.samples(20).check(getClass(), "add", lock.name(), "right");
    assertThat(sampled.verdict()).isEqualTo(Verdict.INCOMPLETE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "readAfterwards",
        "givesUp",
        "decidesAWrite",
        "helperThrows",
        "overflows",
        "countsDown",
        "boundShrinksToZero",
        "stepIsNegative",
        "laterPauseLacksItsUnit",
        "laterDrawIsSeeded",
        "overflowIsCaught",
        "drawDecidesAWrite",
        "sleepSeesInterrupt",
        "sleepShowsInClock",
        "operandDiffers"
      })
  void aNumberThatDecidesMoreIsFollowed(String scenario) {
    assertThat(check(scenario).violation()).contains(ViolationKind.ASSERTION);
  }

  @Test
  void aLaterParkMayUseUpThePermit() {
    assertThat(check("parkTakesPermit").violation()).contains(ViolationKind.DEADLOCK);
  }

  private Result check(String scenario, String... arguments) {
    return CHECKER.check(getClass(), scenario, arguments);
  }

  void add(String lock, String unlock) {
    Interruptible add =
        () -> {
          take(Lock.valueOf(lock));
          if (unlock.equals("early")) {
            held.set(false);
          }
          count++;
          if (unlock.equals("right")) {
            held.set(false);
          }
        };
    Interruptible.runAll(add, add);
    assert count == 2;
  }

  private void take(Lock lock) throws InterruptedException {
    switch (lock) {
      case COUNTER -> {
        for (int attempt = 0; !held.compareAndSet(false, true); attempt++) {
          TimeUnit.MICROSECONDS.sleep(attempt);
        }
      }
      case DOUBLING -> {
        long delay = 1;
        while (!held.compareAndSet(false, true)) {
          Thread.sleep(delay + ThreadLocalRandom.current().nextLong(delay));
          delay = Math.min(2 * delay, 1_000);
        }
      }
      case RANDOM -> {
        while (!held.compareAndSet(false, true)) {
          Thread.sleep((long) (Math.random() * 10));
          LockSupport.parkNanos(random.nextInt(1_000) + new Random().nextInt(1_000));
        }
      }
      case GROWING_RANGE -> {
        for (int attempt = 0; !held.compareAndSet(false, true); attempt++) {
          if (attempt > 5) {
            LockSupport.parkNanos(ThreadLocalRandom.current().nextInt(attempt));
          }
        }
      }
      case STAGES -> {
        int spins = 0;
        while (!held.compareAndSet(false, true)) {
          if (++spins < 100) {
            Thread.onSpinWait();
          } else if (spins % 64 != 0) {
            Thread.yield();
          } else {
            LockSupport.parkNanos(1_000);
          }
        }
      }
      case INNER_SPIN -> {
        for (int limit = 1; !held.compareAndSet(false, true); limit += 3) {
          for (int i = 0; i < limit; i++) {
            Thread.onSpinWait();
          }
        }
      }
      case HELPER -> {
        int attempt = 0;
        while (!held.compareAndSet(false, true)) {
          attempt = backOff(attempt);
        }
      }
      case OBJECT -> {
        var backOff = new BackOff();
        while (!held.compareAndSet(false, true)) {
          backOff.pause();
        }
      }
      case SWITCH_EXPRESSION -> {
        int sum =
            1
                + switch (lock.ordinal()) {
                  case 0 -> 0;
                  default -> {
                    while (!held.compareAndSet(false, true)) {
                      Thread.onSpinWait();
                    }
                    yield 2;
                  }
                };
        assert sum == 3;
      }
    }
  }

  private static int backOff(int attempt) {
    if (attempt < 10) {
      Thread.yield();
      return attempt + 1;
    }
    try {
      Thread.sleep(1L << Math.min(attempt, 12));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return attempt + 1;
  }

  private static final class BackOff {
    private int limit = 64;

    void pause() throws InterruptedException {
      int delay = ThreadLocalRandom.current().nextInt(limit);
      limit = Math.min(2 * limit, 1_024);
      Thread.sleep(delay);
    }
  }

  private void untilReady(Interruptible waiter) {
    Interruptible.runAll(waiter, () -> ready = true);
  }

  void readAfterwards() {
    untilReady(
        () -> {
          int spins = 0;
          while (!ready) {
            LockSupport.parkNanos(spins++);
          }
          assert spins != 5;
        });
  }

  void givesUp() {
    untilReady(
        () -> {
          long spins = 0;
          while (!ready && spins++ < 5) {
            Thread.yield();
          }
          assert ready;
        });
  }

  void decidesAWrite() {
    untilReady(
        () -> {
          for (int spins = 0; !ready; spins++) {
            int value = spins > 5 ? 1 : 0;
            count = value;
          }
          assert count == 0;
        });
  }

  void helperThrows() {
    untilReady(
        () -> {
          for (int attempt = 0; !ready; attempt++) {
            backOffOrThrow(attempt);
          }
        });
  }

  private static void backOffOrThrow(int attempt) {
    if (attempt > 5) {
      throw new IllegalStateException();
    }
    Thread.yield();
  }

  void overflows() {
    untilReady(
        () -> {
          for (int attempt = 0; !ready; attempt++) {
            Thread.sleep(Math.min(1 << attempt, 10));
          }
        });
  }

  void countsDown() {
    untilReady(
        () -> {
          for (int delay = 150; !ready; delay--) {
            Thread.sleep(delay);
          }
        });
  }

  void boundShrinksToZero() {
    untilReady(
        () -> {
          for (int bound = 16; !ready; bound /= 2) {
            LockSupport.parkNanos(ThreadLocalRandom.current().nextInt(bound));
          }
        });
  }

  void stepIsNegative() {
    int step = Integer.parseInt("-1");
    untilReady(
        () -> {
          for (int delay = 5; !ready; delay += step) {
            Thread.sleep(delay);
          }
        });
  }

  void laterPauseLacksItsUnit() {
    TimeUnit unit = (new TimeUnit[1])[0];
    untilReady(
        () -> {
          for (int spins = 0; !ready; spins++) {
            if (spins > 5) {
              unit.sleep(1);
            }
          }
        });
  }

  void laterDrawIsSeeded() {
    untilReady(
        () -> {
          var seeded = new Random(1);
          for (int spins = 0; !ready; spins++) {
            if (spins % 8 == 7) {
              LockSupport.parkNanos(seeded.nextInt(9));
            }
          }
          assert seeded.nextInt() == new Random(1).nextInt();
        });
  }

  void overflowIsCaught() {
    untilReady(
        () -> {
          for (int attempt = 0; !ready; attempt++) {
            try {
              Thread.sleep(Math.min(1 << attempt, 10));
            } catch (IllegalArgumentException e) {
              count++;
            }
          }
          assert count == 0;
        });
  }

  void drawDecidesAWrite() {
    untilReady(
        () -> {
          while (!ready) {
            if (Math.random() < 0.1) {
              count = 1;
            }
          }
          assert count == 0;
        });
  }

  void sleepSeesInterrupt() {
    untilReady(
        () -> {
          Thread.currentThread().interrupt();
          spinThenSleep();
        });
  }

  void sleepShowsInClock() {
    untilReady(
        () -> {
          long start = System.nanoTime();
          spinThenSleep();
          assert System.nanoTime() - start < 1_000_000;
        });
  }

  private void spinThenSleep() throws InterruptedException {
    for (int spins = 0; !ready; spins++) {
      if (spins > 3) {
        Thread.sleep(5);
      }
    }
  }

  void parkTakesPermit() {
    untilReady(
        () -> {
          LockSupport.unpark(Thread.currentThread());
          for (int spins = 0; !ready; spins++) {
            if (spins > 3) {
              LockSupport.parkNanos(5);
            }
          }
          LockSupport.park();
        });
  }

  /** The inner loop's head is reached twice with the same locals, but with another operand. */
  void operandDiffers() {
    int sum = 0;
    while (sum < 2) {
      sum =
          sum
              + switch (count) {
                case 1 -> 0;
                default -> {
                  while (ready) {
                    Thread.onSpinWait();
                  }
                  yield 1;
                }
              };
    }
    assert sum != 2;
  }
}
