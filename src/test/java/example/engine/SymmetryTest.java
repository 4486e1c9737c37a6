package example.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Result;
import dev.jmmcheck.Verdict;
import dev.jmmcheck.junit.ModelCheck;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import example.workload.Workloads;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code symmetry} saves, and the ways to tell threads apart that it must notice. */
class SymmetryTest {
  private static final Checker CHECKER = Checker.create().symmetry();

  @ParameterizedTest
  @CsvSource({"readers, 10, 11", "ainc, 9, 1", "binc, 5, 120", "ttasLock, 5, 120"})
  void countsWhatGenMcDoes(String workload, String size, long executions) {
    Result result = CHECKER.check(Workloads.class, workload, size);
    assertThat(result.verdict()).isEqualTo(Verdict.VERIFIED);
    assertThat(result.executions()).isEqualTo(executions);
  }

  /** Twelve threads have 479,001,600 orders. */
  @ModelCheck(symmetry = true)
  void anAnnotationTurnsItOn() throws InterruptedException {
    var count = new AtomicInteger();
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      threads.add(
          new Thread(
              new Runnable() {
                @Override
                public void run() {
                  count.incrementAndGet();
                }
              }));
      threads.get(i).start();
    }
    for (Thread thread : threads) {
      thread.join();
    }
    assertThat(count.get()).isEqualTo(12);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "taskIsItsOwnMark",
        "threadsName",
        "anotherThreadJoins",
        "firstHasEnded",
        "firstIsInterrupted",
        "firstFutureIsDone",
        "firstFutureIsCancelled",
        "queueGetsATask",
        "poolIsTooSmall",
        "poolThreadsName",
        "poolTaskFails",
        "poolLosesAnUpdate"
      })
  void findsWhatOnlyAnotherOrderShows(String scenario, @TempDir Path traces) {
    Result result = CHECKER.traces(traces).check(SymmetryTest.class, scenario);
    assertThat(result.verdict()).as("%s", result).isEqualTo(Verdict.VIOLATED);
  }

  @Test
  void aPoolThatIsTooSmallForARaceHasNone() {
    assertThat(CHECKER.check(SymmetryTest.class, "poolOfOne").verdict())
        .isEqualTo(Verdict.VERIFIED);
  }

  @SuppressWarnings("ReferenceEquality")
  static void taskIsItsOwnMark() {
    var winner = new AtomicReference<Runnable>();
    class Task implements Runnable {
      @Override
      public void run() {
        winner.compareAndSet(null, this);
      }
    }
    var first = new Task();
    Threads.run(first, new Task());
    assert winner.get() == first;
  }

  static void threadsName() throws InterruptedException {
    var winner = new AtomicReference<String>();
    Runnable task = () -> winner.compareAndSet(null, Thread.currentThread().getName());
    runBoth(new Thread(task, "first"), new Thread(task, "second"));
    assert winner.get().equals("first");
  }

  static void anotherThreadJoins() throws InterruptedException {
    var race = new Race();
    Thread first = new Thread(race);
    Thread second = new Thread(race);
    Thread judge =
        new Thread(
            () -> {
              join(first);
              assert race.isWon;
            });
    first.start();
    second.start();
    judge.start();
    judge.join();
  }

  static void firstHasEnded() {
    var race = new Race();
    Thread first = new Thread(race);
    first.start();
    new Thread(race).start();
    assert first.isAlive() || race.isWon;
  }

  static void firstIsInterrupted() throws InterruptedException {
    var tickets = new AtomicInteger();
    Runnable task =
        () -> {
          assert tickets.getAndIncrement() == 0 || !Thread.interrupted();
        };
    Thread first = new Thread(task);
    Thread second = new Thread(task);
    first.start();
    second.start();
    first.interrupt();
  }

  static void firstFutureIsDone() {
    var race = new Race();
    ExecutorService pool = Executors.newFixedThreadPool(2);
    Future<?> first = pool.submit(race);
    var unused = pool.submit(race);
    assert !first.isDone() || race.isWon;
    pool.shutdown();
  }

  static void firstFutureIsCancelled() throws InterruptedException {
    var count = new AtomicInteger();
    Runnable task = count::incrementAndGet;
    ExecutorService pool = Executors.newFixedThreadPool(2);
    Future<?> first = pool.submit(task);
    var unused = pool.submit(task);
    first.cancel(false);
    finish(pool);
    assert count.get() == 2;
  }

  static void queueGetsATask() throws InterruptedException {
    var queue = new LinkedBlockingQueue<Runnable>();
    var pool = new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, queue);
    pool.execute(() -> {});
    queue.add(
        () -> {
          throw new AssertionError("it has run");
        });
    finish(pool);
  }

  static void poolIsTooSmall() throws InterruptedException {
    var both = new CountDownLatch(2);
    Runnable task =
        () -> {
          both.countDown();
          Spin.until(() -> both.getCount() == 0);
        };
    runTwice(Executors.newFixedThreadPool(1), task);
  }

  static void poolThreadsName() throws InterruptedException {
    runTwice(
        Executors.newFixedThreadPool(2),
        () -> {
          assert !Thread.currentThread().getName().startsWith("pool-");
        });
  }

  static void poolTaskFails() throws InterruptedException {
    var tickets = new AtomicInteger();
    runTwice(
        Executors.newFixedThreadPool(2),
        () -> {
          assert tickets.getAndIncrement() == 0;
        });
  }

  static void poolLosesAnUpdate() throws InterruptedException {
    int[] count = {0};
    runTwice(Executors.newFixedThreadPool(2), () -> count[0]++);
  }

  static void poolOfOne() throws InterruptedException {
    int[] count = {0};
    runTwice(Executors.newFixedThreadPool(1), () -> count[0]++);
  }

  /** The first thread to run it says so before it ends. */
  private static final class Race implements Runnable {
    private final AtomicInteger tickets = new AtomicInteger();
    volatile boolean isWon;

    @Override
    public void run() {
      if (tickets.getAndIncrement() == 0) {
        isWon = true;
      }
    }
  }

  private static void runBoth(Thread first, Thread second) throws InterruptedException {
    first.start();
    second.start();
    first.join();
    second.join();
  }

  private static void runTwice(ExecutorService pool, Runnable task) throws InterruptedException {
    pool.execute(task);
    pool.execute(task);
    finish(pool);
  }

  private static void finish(ExecutorService pool) throws InterruptedException {
    pool.shutdown();
    boolean ended = pool.awaitTermination(1, TimeUnit.MINUTES);
    assert ended;
  }

  private static void join(Thread thread) {
    try {
      thread.join();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
