package dev.jmmcheck.internal.jpf.driver;

import dev.jmmcheck.internal.probe.Probe;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * JPF's main class, and the parts of the layer that call back into the scenario. Its own accesses
 * are no events. A peer implements its native methods.
 */
public final class Driver {
  private Driver() {}

  /** Makes the scenario's calls in order; after a failure, only the tear-downs that are due. */
  public static void main(String[] unused) throws ReflectiveOperationException {
    beginPass();
    int count = callCount();
    Object[] instances = new Object[count];
    Throwable failure = null;
    int failedAt = count;
    for (int call = 0; call < count; call++) {
      if (failedAt >= dueFrom(call)) {
        try {
          make(call, instances);
        } catch (InvocationTargetException e) {
          if (failure == null) {
            failure = e.getCause();
            failedAt = call;
          }
        }
      }
    }
    end(failure);
  }

  private static void make(int call, Object[] instances) throws ReflectiveOperationException {
    String[] names = signature(call);
    Class<?> type = Class.forName(names[0]);
    Class<?>[] parameters = new Class<?>[names.length - 2];
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] = Class.forName(names[i + 2]);
    }
    int level = level(call);
    if (names[1].equals("<init>")) {
      Constructor<?> constructor = type.getDeclaredConstructor(parameters);
      constructor.setAccessible(true);
      instances[level] =
          level == 0 ? constructor.newInstance() : constructor.newInstance(instances[level - 1]);
      return;
    }
    Method method = type.getDeclaredMethod(names[1], parameters);
    method.setAccessible(true);
    Object[] values =
        parameters.length == 1 && parameters[0].isArray()
            ? new Object[] {arguments()}
            : Arrays.copyOf(arguments(), parameters.length, Object[].class);
    method.invoke(level < 0 ? null : instances[level], values);
  }

  /** Stands for {@code Threads.run}. */
  static void run(Runnable[] tasks) throws Throwable {
    runAll(tasks, false);
  }

  /** Stands for {@code Threads.copies}. Mirror images are explored too. */
  static void copies(int count, Runnable task) throws Throwable {
    if (count < 0) {
      throw new IllegalArgumentException("the count is negative: " + count);
    }
    Runnable[] tasks = new Runnable[count];
    Arrays.fill(tasks, task);
    runAll(tasks, true);
  }

  private static void runAll(Runnable[] tasks, boolean identical) throws Throwable {
    Worker[] workers = new Worker[tasks.length];
    for (int i = 0; i < tasks.length; i++) {
      Runnable task = Arrays.asList(tasks).get(i); // Through the JDK, so that the read is watched.
      if (task == null) {
        throw new NullPointerException("task " + i + " is null");
      }
      workers[i] = new Worker(task, identical && i > 0);
    }
    for (Worker worker : workers) {
      worker.start();
    }
    joinChildren();
    rethrowFailure(workers);
  }

  @SuppressWarnings("ReferenceEquality") // A throwable cannot suppress itself.
  private static void rethrowFailure(Worker[] workers) throws Throwable {
    Throwable first = null;
    for (Worker worker : workers) {
      if (first == null) {
        first = worker.failure;
      } else if (worker.failure != null && worker.failure != first) {
        first.addSuppressed(worker.failure);
      }
    }
    if (first != null) {
      throw first;
    }
  }

  /** Stands for {@code Spin.until}. */
  static void until(BooleanSupplier condition) {
    int mark = 0;
    do {
      mark = loopHead(mark, "");
    } while (!condition.getAsBoolean());
  }

  /** Stands for {@code Outcomes.record}. */
  static void record(@Nullable Object @Nullable [] values) {
    String text = Arrays.deepToString(values);
    outcome((values == null ? text : text.substring(1, text.length() - 1)).toCharArray());
  }

  /** Asks the specification whether it would wait where the threads do. */
  static void judgeStandstill(Runnable judge) {
    Probe.beginDeciding();
    judge.run();
    endStandstill();
  }

  /**
   * Is called at the head of every loop of the scenario, and never returns to a thread that waits.
   *
   * @param mark what this returned at the same head the last time in this call, or 0
   * @param slots the numbers of the caller's locals that must be unchanged, between spaces
   */
  public static native int loopHead(int mark, String slots);

  /** Returns once for each pass of the search. */
  private static native void beginPass();

  private static native int callCount();

  /** A call's class, method and parameter types. */
  private static native String[] signature(int call);

  private static native int level(int call);

  private static native int dueFrom(int call);

  private static native String[] arguments();

  private static native void joinChildren();

  private static native void endStandstill();

  private static native void outcome(char[] text);

  /**
   * Never returns. So if JPF itself ends a thread or the program, the run is known to be faulty.
   */
  private static native void end(@Nullable Throwable failure);

  /** The only kind of thread that may start. */
  public static final class Worker extends Thread {
    private final Runnable task;
    private @Nullable Throwable failure;

    /** Whether it is a copy of the thread started before it. The listener reads this. */
    final boolean isCopy;

    Worker(Runnable task, boolean isCopy) {
      super("worker");
      this.isCopy = isCopy;
      this.task = task;
    }

    @Override
    public void run() {
      try {
        task.run();
      } catch (Throwable thrown) {
        failure = thrown;
      }
      end(failure);
    }
  }
}
