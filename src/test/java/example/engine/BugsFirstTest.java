package example.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Engine;
import dev.jmmcheck.Model;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.Verdict;
import dev.jmmcheck.ViolationKind;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceFile;
import dev.jmmcheck.junit.ModelCheck;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random executions: beside a search that would not end, and in its place. */
class BugsFirstTest {
  private static final Checker CHECKER = Checker.create().engine(Engine.EMBEDDED).withoutTraces();

  private final Object first = new Object();
  private final Object second = new Object();
  private boolean announced;
  private boolean delivered;

  @Test
  void aBugBehindManyThreadsHasOneShortTraceForAnyNumberOfWorkers(@TempDir Path folder) {
    Result alone =
        CHECKER.traces(folder.resolve("1")).workers(1).check(getClass(), "writers", "bug");
    Result shared =
        CHECKER.traces(folder.resolve("3")).workers(3).check(getClass(), "writers", "bug");
    assertThat(alone.toString())
        .containsPattern("violated \\(assertion\\) under jmm, found in \\d+ sample");
    assertThat(shared.toString().lines().findFirst())
        .isEqualTo(alone.toString().lines().findFirst());
    assertThat(shared.trace().orElseThrow()).hasSameBinaryContentAs(alone.trace().orElseThrow());

    Trace trace = TraceFile.read(alone.trace().orElseThrow());
    assertThat(trace.events().stream().map(TraceEvent::thread).distinct())
        .as("main, a writer and the reader")
        .hasSize(3);
  }

  @Test
  void samplesNeverVerify() {
    Result result = CHECKER.samples(40).check(getClass(), "writers", "right");
    assertThat(result.verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(result.executions()).isEqualTo(40);
    assertThat(result.toString()).contains("no violation in 40 samples").doesNotContain("verified");
  }

  @Test
  void theSeedChoosesTheSamples() {
    Checker checker = CHECKER.samples(30);
    Result one = checker.seed(1).check(getClass(), "order");
    assertThat(checker.seed(1).check(getClass(), "order").outcomes()).isEqualTo(one.outcomes());
    assertThat(checker.seed(2).check(getClass(), "order").outcomes()).isNotEqualTo(one.outcomes());
  }

  @Test
  void aWeakFailureKeepsOnlyTheStaleReadThatItNeeds() {
    Result result = CHECKER.samples(2_000).check(getClass(), "staleAmongNoise");
    assertThat(result.violation()).contains(ViolationKind.ASSERTION);
    assertThat(result.toString()).containsOnlyOnce("Stale read of").contains("Stale read of data");
    assertThat(
            CHECKER.model(Model.SC).samples(200).check(getClass(), "staleAmongNoise").violation())
        .isEmpty();
  }

  @Test
  void aSearchThatRunsOutOfTimeSaysWhereItBranches() {
    Result result = CHECKER.timeout(Duration.ofSeconds(2)).check(getClass(), "crowdedCounter");
    assertThat(result.verdict()).isEqualTo(Verdict.INCOMPLETE);
    assertThat(result.toString())
        .contains("The whole search has")
        .contains("Most of the branching is on: crowded (");
  }

  @ModelCheck(samples = 20, engine = Engine.EMBEDDED)
  void aTestThatAsksForSamplesPasses() {
    writers("right");
  }

  @ModelCheck(samples = 2_000, engine = Engine.EMBEDDED, expect = ViolationKind.ASSERTION)
  void itsBrokenTwinDoesNot() {
    writers("bug");
  }

  @ModelCheck(samples = 200, engine = Engine.EMBEDDED, expect = ViolationKind.DEADLOCK)
  void aSampleFindsADeadlock() {
    Threads.run(() -> nested(first, second), () -> nested(second, first));
  }

  @ModelCheck(samples = 200, engine = Engine.EMBEDDED, expect = ViolationKind.ASSERTION)
  void aSampleGoesOnAfterFailedTriesAndAnExpiredGuard() throws InterruptedException {
    var turn = new IntCell();
    var count = new AtomicInteger();
    assertThat(new CountDownLatch(1).await(5, TimeUnit.SECONDS)).isFalse();
    Runnable waitAndAdd =
        () -> {
          synchronized (first) {
            turn.setRelease(turn.getAcquire() + 1);
          }
          Spin.until(
              () -> {
                synchronized (first) {
                  return turn.getAcquire() == 3;
                }
              });
          count.set(count.get() + 1);
        };
    Threads.run(waitAndAdd, waitAndAdd, waitAndAdd);
    assertThat(count.get()).isGreaterThan(1);
  }

  @ModelCheck(samples = 20, engine = Engine.EMBEDDED)
  void aSampleOverlapsNoMoreTasksThanAPoolHasWorkers() throws InterruptedException {
    twoTasksIn(new ForkJoinPool(1));
  }

  @ModelCheck(samples = 200, engine = Engine.EMBEDDED, expect = ViolationKind.DATA_RACE)
  void butAsManyAsItHas() throws InterruptedException {
    twoTasksIn(new ForkJoinPool(2));
  }

  private void twoTasksIn(ForkJoinPool pool) throws InterruptedException {
    var done = new CountDownLatch(2);
    for (int i = 0; i < 2; i++) {
      pool.execute(
          () -> {
            announced = !announced;
            done.countDown();
          });
    }
    done.await();
  }

  /** The bug needs one preemption, and the search comes to it last. */
  void writers(String kind) {
    Runnable[] tasks = new Runnable[11];
    Arrays.fill(
        tasks,
        (Runnable)
            () -> {
              synchronized (first) {
                announced = true;
              }
              synchronized (second) {
                delivered = true;
              }
            });
    tasks[10] =
        () -> {
          boolean seen;
          synchronized (first) {
            seen = announced;
          }
          synchronized (second) {
            assert !seen || delivered || kind.equals("right");
          }
        };
    Threads.run(tasks);
  }

  void order() {
    var digits = new AtomicInteger();
    Runnable[] tasks = new Runnable[5];
    Arrays.setAll(tasks, i -> (Runnable) () -> digits.updateAndGet(value -> 10 * value + i));
    Threads.run(tasks);
    Outcomes.record(digits.get());
  }

  void staleAmongNoise() {
    var noise = new IntCell();
    var data = new IntCell();
    var flag = new IntCell();
    Runnable makeNoise =
        () -> {
          for (int i = 0; i < 4; i++) {
            noise.setOpaque(noise.getOpaque() + 1);
          }
        };
    Threads.run(
        makeNoise,
        () -> {
          makeNoise.run();
          data.setOpaque(1);
          flag.setOpaque(1);
        },
        () -> {
          makeNoise.run();
          assert flag.getOpaque() == 0 || data.getOpaque() == 1;
        });
  }

  void crowdedCounter() {
    var quiet = new IntCell();
    var crowded = new IntCell();
    Runnable[] tasks = new Runnable[13];
    Arrays.fill(tasks, (Runnable) () -> crowded.getAndAdd(quiet.getAcquire()));
    Threads.run(tasks);
  }

  private static void nested(Object outer, Object inner) {
    synchronized (outer) {
      synchronized (inner) {
        Thread.onSpinWait();
      }
    }
  }
}
