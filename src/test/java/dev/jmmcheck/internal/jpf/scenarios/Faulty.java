package dev.jmmcheck.internal.jpf.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;

/** Scenarios with one fault each. */
public final class Faulty {
  private static int plainStatic;

  private int plain;
  private volatile int counter;
  private final long[] numbers = new long[1];

  void lostUpdate() {
    Threads.run(() -> counter++, () -> counter++);
    assertEquals(2, counter);
  }

  void assertStatement() {
    var cell = new IntCell();
    Threads.run(
        () -> cell.setOpaque(1),
        () -> {
          assert cell.getOpaque() == 1;
        });
  }

  void throwsBeforeAnyThread() {
    throw new IllegalStateException("at once");
  }

  void spuriousFailure() {
    var cell = new IntCell();
    Threads.run(() -> assertEquals(true, cell.weakCompareAndSet(0, 1)));
  }

  void fieldRace() {
    var ready = new IntCell();
    Threads.run(
        () -> {
          plain = 1;
          ready.setOpaque(1);
        },
        () -> Outcomes.record(ready.getAcquire() == 1 ? plain : -1));
  }

  void staticRace() {
    Threads.run(() -> plainStatic = 1, () -> Outcomes.record(plainStatic));
  }

  void elementRace() {
    Threads.run(() -> numbers[0] = 1, () -> numbers[0] = 2);
    Outcomes.record(numbers[0]);
  }

  void cellPublishedOpaquely() {
    var box = new RefCell<IntCell>();
    Threads.run(
        () -> box.setOpaque(new IntCell(1)),
        () -> {
          IntCell cell = box.getOpaque();
          Outcomes.record(cell == null ? -1 : cell.getVolatile());
        });
  }

  void writeAfterTheConstructor() {
    var box = new RefCell<Sound.Frozen>();
    Threads.run(
        () -> {
          var frozen = new Sound.Frozen();
          frozen.numbers[1] = 9;
          box.setOpaque(frozen);
        },
        () -> {
          Sound.Frozen seen = box.getOpaque();
          Outcomes.record(seen == null ? 0 : seen.numbers[1]);
        });
  }

  void waitsForEver() {
    var cell = new IntCell();
    Threads.run(() -> cell.setRelease(1), () -> Spin.until(() -> cell.getAcquire() == 2));
  }

  void waitsWithNoThread() {
    Spin.until(() -> counter == 1);
  }

  void waitsForAThreadThatThrew() {
    Threads.run(() -> Spin.until(() -> counter == 1), () -> assertEquals(1, counter));
  }

  void loopsForEver() {
    Threads.run(
        () -> counter = 1,
        () -> {
          while (counter != 2) {
            Thread.onSpinWait();
          }
        });
  }

  void missesAShortSignal() {
    var cell = new IntCell();
    Threads.run(
        () -> Spin.until(() -> cell.getAcquire() == 1),
        () -> {
          cell.setRelease(1);
          cell.setRelease(0);
        });
  }

  /** The try reads the lock before the holder's update does, and nothing else races. */
  void raceOfAFailedTryThatWrote() {
    var lock = new IntCell(1);
    var other = new IntCell();
    Threads.run(
        () -> {
          while (lock.getAndSetAcquire(1) == 1) {
            if (plain < 0) {
              return;
            }
          }
        },
        () -> {
          lock.compareAndExchangeRelease(1, 0);
          other.getOpaque();
          plain = 1;
        });
  }

  void failsBeforeAFinallyBlock() {
    try {
      Threads.run(() -> counter = 1, () -> assertEquals(0, counter));
    } finally {
      counter = 2;
    }
  }

  void failsAfterALongLoop() {
    Threads.run(
        () -> counter = 1,
        () -> {
          if (counter == 1) {
            int sum = 0;
            for (int i = 0; i < 5_000; i++) {
              sum += i;
            }
            assertEquals(0, sum);
          }
        });
  }

  /** The write comes about only once the loop has been left. */
  void raceOfAFailedTryWithWhatFollowsTheLoop() {
    var ready = new IntCell();
    var done = new IntCell();
    Threads.run(
        () -> ready.setRelease(1),
        () -> {
          Spin.until(() -> ready.getAcquire() == 1 || plain == 2);
          done.setOpaque(1);
        },
        () -> {
          if (done.getOpaque() == 1) {
            plain = 1;
          }
        });
  }
}
