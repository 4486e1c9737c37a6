package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Engine;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.Verdict;
import dev.jmmcheck.junit.ModelCheck;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A test's own long time-out expires only when no thread can go on. */
class GuardsTest extends GuardedTestBase {
  static final Checker CHECKER = Checker.create().engine(Engine.EMBEDDED).withoutTraces();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "latch",
        "semaphore",
        "lock",
        "fairLock",
        "condition",
        "monitor",
        "join",
        "task",
        "stage",
        "pool",
        "queue",
        "barrier",
        "exchanger",
        "phaser",
        "park"
      })
  void aGuardExpiresOnlyIfItsWaitHangs(String kind) {
    Result ended = CHECKER.check(Guarded.class, "waitFor", kind, "ends").assertVerified();
    assertThat(ended.notes()).contains("time-outs");

    Result hung = CHECKER.check(Guarded.class, "waitFor", kind, "hangs");
    assertThat(hung.verdict()).isEqualTo(Verdict.VIOLATED);
    assertThat(hung.toString())
        .contains("timed out", "waits until no thread can run")
        .containsPattern("A wait of main at Guarded.java:\\d+ times out after 5 s");

    Result strict = CHECKER.strictTimeouts().check(Guarded.class, "waitFor", kind, "ends");
    assertThat(strict.toString()).contains("timed out", "times out after 5 s");
  }

  @ParameterizedTest
  @CsvSource({
    "goesOnAfterExpiry, lost update",
    "blockedThreadsGoOn, too early",
    "shorterExpiresFirst, wrong order",
    "spinnerIsStopped, stale",
    "pollerIsStopped, stale",
    "outlastedBySleep, too slow",
    "outlastedBySleeps, too slow",
    "outlastedByWait, too slow",
    "outlastedByFailedTry, too slow",
    "outlastedByFailedPoll, too slow",
    "outlastedByFailedTryAndWork, too slow",
    "outlastedInForkJoinQueue, too slow",
    "waitsForTheRestOfASecond, timed out",
    "waitsUntilDate, timed out",
    "stageOutlastsItsTimeOut, TimeoutException",
    "stageGetsFallback, too slow",
    "cancelsSleeper, not cleaned up",
    "twiceInOneSleep, twice",
    "loopsOnGuard, livelock",
    "loopsOnFlag, seen",
    "lockWaiterIsInterrupted, interrupted",
    "publishesBeforeExpiry, data-race"
  })
  void whatFollowsAnExpiryIsChecked(String scenario, String failure) {
    CHECKER.check(Guarded.class, scenario, "right").assertVerified();
    Result broken = CHECKER.check(Guarded.class, scenario, "broken");
    assertThat(broken.verdict()).isEqualTo(Verdict.VIOLATED);
    assertThat(broken.toString()).contains(failure);
  }

  @Test
  void equalGuardsExpireInEitherOrderOrTogether() {
    assertThat(CHECKER.check(Guarded.class, "tie").assertVerified().outcomes().keySet())
        .containsExactlyInAnyOrder("false, false", "false, true", "true, false");
  }

  @ParameterizedTest
  @ValueSource(strings = {"shortWait", "waitOfOtherClass", "waitOfOtherClassInsideGuard"})
  void otherTimeOutsExpireAtAnyTime(String scenario) {
    assertThat(CHECKER.check(Guarded.class, scenario).toString())
        .contains("timed out", "times out after")
        .doesNotContain("no thread can run");
  }

  @Test
  void soDoThoseOfAStageThatAreShortOrStrict() {
    assertThat(CHECKER.check(Guarded.class, "shortTimeOutOfStage").toString())
        .contains("TimeoutException");
    assertThat(
            CHECKER.strictTimeouts().check(Guarded.class, "stageGetsFallback", "right").toString())
        .contains("too slow");
  }

  @Test
  void aTraceSaysWhetherItNeedsGuards(@TempDir Path traces) throws Exception {
    Checker saving = Checker.create().engine(Engine.EMBEDDED).traces(traces);
    Path hung = saving.check(Guarded.class, "waitFor", "latch", "hangs").trace().orElseThrow();
    assertThat(Files.readString(hung)).contains("\"guards\": true", "\"millis\": 5000");
    Path strict =
        saving
            .strictTimeouts()
            .check(Guarded.class, "waitFor", "latch", "ends")
            .trace()
            .orElseThrow();
    assertThat(Files.readString(strict)).doesNotContain("guards").contains("\"millis\": 5000");
  }

  @ModelCheck(outcomes = {"done", "cancelled"})
  void aTimedGetAfterRunDoesNotTimeOutForACancel() throws Exception {
    Outcomes.record(getWhileCancelled(true));
  }

  @ModelCheck(outcomes = {"timed out", "cancelled"})
  void butItMayWithoutTheRun() throws Exception {
    Outcomes.record(getWhileCancelled(false));
  }

  private static String getWhileCancelled(boolean runs) throws Exception {
    var task = new FutureTask<>(() -> "done");
    new Thread(() -> task.cancel(false)).start();
    if (runs) {
      task.run();
    }
    try {
      return task.get(1, MILLISECONDS);
    } catch (CancellationException e) {
      return "cancelled";
    } catch (TimeoutException e) {
      return "timed out";
    }
  }

  @ModelCheck
  void aSuperclassIsPartOfATest() throws InterruptedException {
    assertTrue(awaitInSuperclass(openedLater()));
  }

  @ModelCheck(expect = ASSERTION)
  void anExpectedFailureMayNeedAnExpiry() throws InterruptedException {
    assertTrue(openedLater().await(10, SECONDS));
  }

  @ModelCheck(outcomes = {"true", "false"})
  void soMayAnExpectedOutcome() throws InterruptedException {
    Outcomes.record(openedLater().await(10, SECONDS));
  }

  @ModelCheck(outcomes = "true")
  void aSecondIsEnough() throws InterruptedException {
    Outcomes.record(openedLater().await(1000, MILLISECONDS));
  }

  @ModelCheck(failOnNotes = true)
  void aThreadThatIsAloneAssumesNothing() throws InterruptedException {
    assertFalse(new CountDownLatch(1).await(1, SECONDS));
  }

  @ModelCheck(strictTimeouts = true, failOnNotes = true)
  void nothingIsAssumedWithStrictTimeOuts() throws InterruptedException {
    Outcomes.record(openedLater().await(10, SECONDS));
  }

  static CountDownLatch openedLater() {
    var latch = new CountDownLatch(1);
    new Thread(latch::countDown).start();
    return latch;
  }
}
