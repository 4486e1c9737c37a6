package example.existing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls with one answer give it under the checker as they do on this JVM. */
class SameAsTheJdkTest {
  volatile long count;
  volatile String text;

  @ParameterizedTest
  @ValueSource(strings = {"classes", "threads", "handles", "updaters", "failures"})
  void answerAlike(String calls) throws Exception {
    String real = answers(calls);

    Result result = Checker.create().withoutTraces().check(SameAsTheJdkTest.class, "record", calls);

    result.assertVerified();
    assertThat(result.outcomes().keySet()).containsExactly(real);
  }

  void record(String calls) throws Exception {
    Outcomes.record(answers(calls));
  }

  private String answers(String calls) throws Exception {
    return switch (calls) {
      case "classes" -> classes();
      case "threads" -> threads();
      case "handles" -> handles();
      case "failures" -> failures();
      default -> updaters();
    };
  }

  private static String failures() throws InterruptedException {
    return causesFromCommonPool(new IllegalStateException("unchecked"))
        + causesFromCommonPool(new IOException("checked"))
        + causesFromCommonPool(new ArithmeticException("takes no cause"))
        + causesFromCommonPool(new RejectedExecutionException("copied")).split("; ").length;
  }

  private static String causesFromCommonPool(Exception thrown) throws InterruptedException {
    ExecutorService pool = ForkJoinPool.commonPool();
    Future<?> failed =
        pool.submit(
            () -> {
              throw thrown;
            });
    while (!failed.isDone()) {
      Thread.onSpinWait();
    }
    String causes = "";
    try {
      failed.get();
    } catch (ExecutionException e) {
      for (Throwable cause = e.getCause(); cause != null; cause = cause.getCause()) {
        causes += cause + "; ";
      }
    }
    return causes;
  }

  private static String classes() {
    return each(
        () -> new Thread().getClass() == Thread.class,
        () -> new ThreadLocal<>().get().getClass(),
        () -> new ReentrantLock().getClass() == ReentrantLock.class,
        () -> new ReentrantLock() {}.getClass().equals(ReentrantLock.class),
        () -> new ReentrantLock().getClass().getSuperclass() == Object.class,
        () -> new ReentrantLock().newCondition().getClass().getName(),
        () ->
            new ReentrantReadWriteLock().readLock().getClass()
                == ReentrantReadWriteLock.ReadLock.class,
        () -> new CountDownLatch(1).getClass() == CountDownLatch.class,
        () -> Executors.newFixedThreadPool(1).getClass() == ThreadPoolExecutor.class);
  }

  private static String threads() throws InterruptedException {
    var priorities = new AtomicInteger();
    var ended = new Thread(() -> priorities.set(new Thread().getPriority()));
    ended.setPriority(Thread.MIN_PRIORITY);
    ended.start();
    ended.join();
    return each(
        priorities::get,
        ended::getThreadGroup,
        ended::getUncaughtExceptionHandler,
        ended::getState,
        () -> new Thread().getThreadGroup() == null,
        () -> new Thread("named").toString().startsWith("Thread[#"));
  }

  private String handles() throws ReflectiveOperationException {
    VarHandle loose =
        MethodHandles.lookup().findVarHandle(SameAsTheJdkTest.class, "count", long.class);
    VarHandle exact = loose.withInvokeExactBehavior();
    return each(
        () -> (long) exact.getAndAdd(this, 1L),
        () -> (long) exact.getAndAdd(this, 1),
        () -> (long) exact.getAndAdd((Object) this, 1L),
        () -> exact.getVolatile(this),
        () -> (long) exact.withInvokeBehavior().getAndAdd(this, 1),
        () -> (long) loose.getAndAdd(this, 1.0),
        () -> (int) loose.getAndAdd(this, 1),
        () -> (double) loose.getVolatile(this),
        () -> new ThreadLocal<VarHandle>().get().getVolatile(this),
        exact::hasInvokeExactBehavior,
        () -> count);
  }

  @SuppressWarnings({"unchecked", "rawtypes"})
  private String updaters() {
    AtomicReferenceFieldUpdater updater =
        AtomicReferenceFieldUpdater.newUpdater(SameAsTheJdkTest.class, String.class, "text");
    return each(
        () -> updater.compareAndSet(this, 1, "a"),
        () -> updater.compareAndSet(this, 1, 2),
        () -> updater.compareAndSet(this, null, 2),
        () -> updater.compareAndSet(this, null, "a"),
        () -> updater.get(null),
        () -> updater.get("another class"),
        () -> AtomicIntegerFieldUpdater.newUpdater(Stranger.class, "shared").get(new Stranger()),
        () -> AtomicIntegerFieldUpdater.newUpdater(Stranger.class, "own"),
        () -> AtomicIntegerFieldUpdater.newUpdater(Stranger.class, "global"),
        () -> AtomicIntegerFieldUpdater.newUpdater(Stranger.class, "missing"),
        () -> AtomicIntegerFieldUpdater.newUpdater(SameAsTheJdkTest.class, "count"),
        () -> AtomicReferenceFieldUpdater.newUpdater(Stranger.class, int.class, "shared"));
  }

  private interface Call {
    Object answer();
  }

  private static String each(Call... calls) {
    String answers = "";
    for (Call call : calls) {
      try {
        answers += call.answer() + ";";
      } catch (RuntimeException e) {
        answers += e.getClass().getSimpleName() + ";";
      }
    }
    return answers;
  }
}
