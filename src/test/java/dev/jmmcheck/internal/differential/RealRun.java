package dev.jmmcheck.internal.differential;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/** One run of a program on real threads, with random delays and a fresh copy of its classes. */
public final class RealRun extends ClassLoader {
  /** Only a retry loop takes so many steps. From then on it leaves the core to the others. */
  private static final int MANY_STEPS = 120;

  private static final int TOO_MANY_STEPS = 160;
  private static final long PATIENCE_NANOS = 60_000_000_000L;

  private final Map<String, byte[]> classes;
  private final long seed;
  private final AtomicInteger steps = new AtomicInteger();
  private final AtomicInteger jdkSteps = new AtomicInteger();
  private final Set<Thread> begun = ConcurrentHashMap.newKeySet();
  private final Queue<String> records = new ConcurrentLinkedQueue<>();

  RealRun(Map<String, byte[]> classes, long seed) {
    super("run " + System.nanoTime(), RealRun.class.getClassLoader());
    this.classes = classes;
    this.seed = seed;
  }

  /** Is called by the program in place of {@code Outcomes.record}. */
  public static void record(Object[] labelAndValue, Class<?> program) {
    ((RealRun) program.getClassLoader())
        .records.add(
            String.join(", ", (String) labelAndValue[0], String.valueOf(labelAndValue[1])));
  }

  /** Is called by the program before each step. */
  public static void delay(Class<?> program) {
    RealRun run = (RealRun) program.getClassLoader();
    int step = run.steps.incrementAndGet();
    if (step > TOO_MANY_STEPS) {
      throw new Error("the run is given up");
    }
    var random = new SplittableRandom(run.seed * 1_000 + step);
    if (step > MANY_STEPS) {
      sleep(1);
    } else if (run.begun.add(Thread.currentThread()) && run.seed % 4 < 2 && step > 1) {
      // The threads then tend to run one after another, in any order.
      sleep(random.nextInt(7));
    } else if (random.nextInt(3 << Math.floorMod(run.seed, 3)) == 0) {
      sleep(random.nextInt(1, 4));
    } else if (random.nextInt(4) == 0) {
      spin(random.nextInt(100_000));
    }
  }

  /** The outcome, or none if a thread kept spinning: that proves no hang. */
  Optional<Outcome> run() throws ReflectiveOperationException, InterruptedException {
    Class<?> program = loadClass(Source.CLASS);
    DelayedJdk.onEachStep(seed % 2 == 0 ? this::delayInJdk : null);
    program.getMethod("asDaemon").invoke(null);
    boolean still = awaitStandstill();
    DelayedJdk.onEachStep(null);
    return still && steps.get() <= TOO_MANY_STEPS
        ? Optional.of(Outcome.of(records))
        : Optional.empty();
  }

  /** Ends the threads that can be ended, and says whether the common pool has all its workers. */
  boolean cleanUp() throws ReflectiveOperationException, InterruptedException {
    for (int round = 0; round < 3 && !threadsWhose(this::isInProgram).isEmpty(); round++) {
      for (Field field : loadClass(Source.CLASS).getDeclaredFields()) {
        field.setAccessible(true);
        if (field.get(null) instanceof ExecutorService pool) {
          pool.shutdownNow();
        }
      }
      threadsWhose(this::isInProgram).forEach(Thread::interrupt);
      if (!awaitStandstill()) {
        return false;
      }
    }
    return threadsWhose(this::isInProgram).stream()
        .noneMatch(ForkJoinWorkerThread.class::isInstance);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    byte[] bytes = classes.get(name);
    return bytes == null ? super.findClass(name) : defineClass(name, bytes, 0, bytes.length);
  }

  /** Only the program's threads are daemons, apart from idle ones of the JVM's. */
  private void delayInJdk() {
    if (Thread.currentThread().isDaemon()
        && new SplittableRandom(~seed * 1_000 + jdkSteps.incrementAndGet()).nextInt(5) == 0) {
      sleep(1);
    }
  }

  private int allSteps() {
    return steps.get() + jdkSteps.get();
  }

  private boolean awaitStandstill() throws InterruptedException {
    for (long start = System.nanoTime(); System.nanoTime() - start < PATIENCE_NANOS; ) {
      int before = allSteps();
      Thread.sleep(2);
      if (allSteps() == before && standsStill()) {
        return true;
      }
    }
    return false;
  }

  /** Whether there was an instant at which every thread slept, with no time-out that matters. */
  private boolean standsStill() {
    int before = allSteps();
    // A thread that enters the program or a delay later takes a step.
    List<Thread> threads = threadsWhose(this::mayBeWokenByTimeOut);
    Optional<List<String>> switches = KernelThreads.switchesIfAllSleep();
    return switches.isPresent()
        && threads.stream().noneMatch(thread -> thread.getState() == Thread.State.TIMED_WAITING)
        && switches.equals(KernelThreads.switchesIfAllSleep())
        && allSteps() == before;
  }

  private List<Thread> threadsWhose(Predicate<List<StackTraceElement>> stack) {
    return Thread.getAllStackTraces().entrySet().stream()
        .filter(thread -> stack.test(List.of(thread.getValue())))
        .map(Map.Entry::getKey)
        .toList();
  }

  private boolean isInProgram(List<StackTraceElement> stack) {
    return stack.stream().anyMatch(frame -> getName().equals(frame.getClassLoaderName()));
  }

  /** An idle worker's time-out wakes nobody, and that of {@code awaitTermination} never comes. */
  private boolean mayBeWokenByTimeOut(List<StackTraceElement> stack) {
    List<String> methods = stack.stream().map(StackTraceElement::getMethodName).toList();
    return methods.contains("delayInJdk")
        || (isInProgram(stack) && !methods.contains("awaitTermination"));
  }

  /** Leaves the thread's interrupt and its permit as they would be without the delay. */
  private static void sleep(int millis) {
    if (Thread.currentThread().isInterrupted()) {
      spin(millis * 300_000L);
      return;
    }
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void spin(long nanos) {
    for (long start = System.nanoTime(); System.nanoTime() - start < nanos; ) {
      Thread.onSpinWait();
    }
  }
}
