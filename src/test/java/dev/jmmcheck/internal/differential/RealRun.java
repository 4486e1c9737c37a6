package dev.jmmcheck.internal.differential;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** One run of a program on real threads, with random delays and a fresh copy of its classes. */
public final class RealRun extends ClassLoader {
  /** Only a retry loop takes so many steps. From then on it leaves the core to the others. */
  private static final int MANY_STEPS = 120;

  private static final int TOO_MANY_STEPS = 160;
  private static final long PATIENCE_NANOS = 60_000_000_000L;

  private final Map<String, byte[]> classes;
  private final long seed;
  private final AtomicInteger steps = new AtomicInteger();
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
    } else if (random.nextInt(3 << Math.floorMod(run.seed, 3)) == 0) {
      sleep(random.nextInt(1, 4));
    } else if (random.nextInt(4) == 0) {
      spin(random.nextInt(100_000));
    }
  }

  /** The outcome, or none if a thread kept spinning: that proves no hang. */
  Optional<Outcome> run() throws ReflectiveOperationException, InterruptedException {
    Class<?> program = loadClass(Source.CLASS);
    program.getMethod("asDaemon").invoke(null);
    return awaitStandstill() && steps.get() <= TOO_MANY_STEPS
        ? Optional.of(Outcome.of(records))
        : Optional.empty();
  }

  /** Ends the threads that can be ended, and says whether the common pool has all its workers. */
  boolean cleanUp() throws ReflectiveOperationException, InterruptedException {
    for (int round = 0; round < 3 && !threadsInProgram(true).isEmpty(); round++) {
      for (Field field : loadClass(Source.CLASS).getDeclaredFields()) {
        field.setAccessible(true);
        if (field.get(null) instanceof ExecutorService pool) {
          pool.shutdownNow();
        }
      }
      threadsInProgram(true).forEach(Thread::interrupt);
      if (!awaitStandstill()) {
        return false;
      }
    }
    return threadsInProgram(true).stream().noneMatch(ForkJoinWorkerThread.class::isInstance);
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    byte[] bytes = classes.get(name);
    return bytes == null ? super.findClass(name) : defineClass(name, bytes, 0, bytes.length);
  }

  private boolean awaitStandstill() throws InterruptedException {
    for (long start = System.nanoTime(); System.nanoTime() - start < PATIENCE_NANOS; ) {
      int before = steps.get();
      Thread.sleep(2);
      if (steps.get() == before && standsStill()) {
        return true;
      }
    }
    return false;
  }

  /** Whether there was an instant at which every thread slept, with no time-out that matters. */
  private boolean standsStill() {
    int before = steps.get();
    // A thread that enters the program later takes a step.
    List<Thread> threads = threadsInProgram(false);
    Optional<List<String>> switches = KernelThreads.switchesIfAllSleep();
    return switches.isPresent()
        && threads.stream().noneMatch(thread -> thread.getState() == Thread.State.TIMED_WAITING)
        && switches.equals(KernelThreads.switchesIfAllSleep())
        && steps.get() == before;
  }

  /** The time-out of {@code awaitTermination} in a program never expires. */
  private List<Thread> threadsInProgram(boolean evenIfAwaitingPool) {
    List<Thread> threads = new ArrayList<>();
    Thread.getAllStackTraces()
        .forEach(
            (thread, stack) -> {
              if (Stream.of(stack).anyMatch(frame -> getName().equals(frame.getClassLoaderName()))
                  && (evenIfAwaitingPool
                      || Stream.of(stack)
                          .noneMatch(frame -> frame.getMethodName().equals("awaitTermination")))) {
                threads.add(thread);
              }
            });
    return threads;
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
