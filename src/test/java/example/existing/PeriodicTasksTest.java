package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Engine;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.junit.ModelCheck;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** A periodic task that another thread stops gets a verdict. */
class PeriodicTasksTest {
  static final Checker CHECKER = Checker.create().engine(Engine.EMBEDDED).withoutTraces();

  final AtomicInteger runs = new AtomicInteger();

  @Test
  void itsRunsAreBoundedWithANote() {
    Result result = CHECKER.check(PeriodicTasksTest.class, "runsEightTimes").assertVerified();
    assertThat(result.notes()).contains("periodic-tasks");
  }

  void runsEightTimes() throws InterruptedException {
    stopAfter(8, 100);
    assertTrue(runs.get() >= 8);
  }

  @ModelCheck(expect = ASSERTION)
  void itMayRunAgainBeforeItIsStopped() throws InterruptedException {
    stopAfter(8, 100);
    assertEquals(8, runs.get());
  }

  @ModelCheck(expect = ASSERTION)
  void itsPeriodsUseUpAGuard() throws InterruptedException {
    stopAfter(8, 1_000);
  }

  /** The JDK's code, which is too slow to search here, has these outcomes too. */
  @Test
  void aShutdownCancelsItUnlessItHasEnded() {
    Result result = CHECKER.check(PeriodicTasksTest.class, "meetsShutdown", "shutdown", "shortcut");
    assertThat(result.assertVerified().outcomes().keySet())
        .containsExactlyInAnyOrder("0, 0, true, true", "1, 0, true, true", "2, 0, true, false");
  }

  @Test
  void shutdownNowMeetsItAsInTheJdk() {
    String how = "shutdownNow";
    Result shortcut = CHECKER.check(PeriodicTasksTest.class, "meetsShutdown", how, "shortcut");
    Result own = CHECKER.check(PeriodicTasksTest.class, "meetsShutdown", how, "counted");
    assertEquals(
        own.assertVerified().outcomes().keySet(), shortcut.assertVerified().outcomes().keySet());
    assertThat(shortcut.executions()).isLessThan(own.executions());
  }

  void meetsShutdown(String how, String code) throws InterruptedException {
    var timer = new ScheduledThreadPoolExecutor(1);
    if (code.equals("counted")) {
      assertEquals(0, timer.getActiveCount());
    }
    Runnable twice =
        () -> {
          if (runs.incrementAndGet() == 2) {
            throw new IllegalStateException();
          }
        };
    Future<?> task = timer.scheduleWithFixedDelay(twice, 0, 100, MILLISECONDS);
    int left = 0;
    if (how.equals("shutdown")) {
      timer.shutdown();
    } else {
      left = timer.shutdownNow().size();
    }
    assertTrue(timer.awaitTermination(5, SECONDS));
    Outcomes.record(runs.get(), left, task.isDone(), task.isCancelled());
  }

  private void stopAfter(int times, long period) throws InterruptedException {
    var timer = new ScheduledThreadPoolExecutor(1);
    var enough = new CountDownLatch(times);
    Runnable task =
        () -> {
          runs.incrementAndGet();
          enough.countDown();
        };
    var unused = timer.scheduleAtFixedRate(task, 0, period, MILLISECONDS);
    assertTrue(enough.await(5, SECONDS));
    timer.shutdown();
    assertTrue(timer.awaitTermination(5, SECONDS));
  }
}
