package example.existing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The time that {@code awaitNanos} has left is one timing of the clock. */
class TimeLeftTest {
  final ReentrantLock lock = new ReentrantLock();
  final Condition changed = lock.newCondition();
  boolean ready;

  @ParameterizedTest
  @CsvSource({"tested, false", "testedInPlace, false", "measured, true", "copied, true"})
  void onlyItsUseAsALengthGivesANote(String use, boolean noted) {
    Result result = Checker.create().withoutTraces().check(TimeLeftTest.class, "waitFor", use);

    result.assertVerified();
    assertThat(result.notes().toString().contains("clock")).isEqualTo(noted);
  }

  void waitFor(String use) throws InterruptedException {
    lock.lock();
    Tasks.start(
        () -> {
          lock.lock();
          ready = true;
          changed.signal();
          lock.unlock();
        });
    Outcomes.record(
        switch (use) {
          case "tested" -> tested(1_000);
          case "testedInPlace" -> testedInPlace(1_000);
          case "measured" -> measured(1_000);
          default -> copied(1_000);
        });
    lock.unlock();
  }

  private boolean tested(long micros) throws InterruptedException {
    long left = micros * 1_000;
    while (!ready && left > 0) {
      left = changed.awaitNanos(left);
    }
    return ready;
  }

  private boolean testedInPlace(long left) throws InterruptedException {
    while (!ready) {
      if ((left = changed.awaitNanos(left)) <= 0) {
        return false;
      }
    }
    return true;
  }

  private boolean measured(long left) throws InterruptedException {
    while (!ready && left > 0) {
      left = changed.awaitNanos(left);
    }
    return left > 900;
  }

  private boolean copied(long left) throws InterruptedException {
    long last = 0;
    while (!ready && left > 0) {
      last = left = changed.awaitNanos(left);
    }
    return last > 900;
  }
}
