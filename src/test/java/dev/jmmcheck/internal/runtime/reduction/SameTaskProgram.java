package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * A scenario in which several threads run one task, in ways that may or may not tell them apart.
 * Its arguments are the way of starting them, their number, the steps of the task, the steps of
 * another thread, and what the main thread does between its starts and between its joins.
 */
public final class SameTaskProgram {
  static final List<String> WAYS =
      List.of("run", "thread", "subclass", "execute", "submit", "invokeAll", "cached");

  /** These treat all threads alike, unless the main thread's steps in between do not. */
  private static final String EVEN_STEPS = "aaarrwwcclbdpq";

  private static final String TELLING_STEPS = "inot";
  private static final String STEPS_BETWEEN = "DPRWSX";

  private final IntCell x = new IntCell();
  private final IntCell y = new IntCell();
  private final IntCell tickets = new IntCell();
  private final IntCell sum = new IntCell();
  private final RefCell<Object> mark = new RefCell<>();
  private int locked;
  private int data;
  private int published;
  private final long begin = System.nanoTime();

  private SameTaskProgram() {}

  static List<String> generate(long seed) {
    var random = new Random(seed * 0x9E3779B97F4A7C15L);
    String task = pick(random, EVEN_STEPS, 1 + random.nextInt(2));
    if (random.nextInt(4) == 0) {
      task += pick(random, TELLING_STEPS, 1);
    }
    String betweenStarts = pick(random, STEPS_BETWEEN, random.nextInt(3) / 2);
    String betweenJoins = pick(random, STEPS_BETWEEN, random.nextInt(3) / 2);
    String other = pick(random, "arwcl", random.nextInt(2));
    return List.of(
        WAYS.get(random.nextInt(WAYS.size())),
        task.length() + other.length() > 2 ? "2" : "3",
        task,
        other,
        betweenStarts,
        betweenJoins);
  }

  public static void main(String[] arguments) throws Exception {
    var program = new SameTaskProgram();
    int count = Integer.parseInt(arguments[1]);
    String task = arguments[2];
    String otherSteps = arguments[3];
    Thread other = new Thread(() -> program.run(otherSteps, -1));
    int first =
        switch (arguments[0]) {
          case "run" -> program.inGroup(count, task, other);
          case "thread", "subclass" -> program.onThreads(count, arguments, other);
          default -> program.inPool(count, arguments, other);
        };
    other.join();
    Outcomes.record(first, program.x.getOpaque(), program.y.getOpaque(), program.sum.getOpaque());
  }

  private int inGroup(int count, String steps, Thread other) {
    Runnable[] tasks = new Runnable[count];
    for (int i = 0; i < count; i++) {
      int index = indexIn(steps, i);
      tasks[i] = () -> run(steps, index);
    }
    other.start();
    Threads.run(tasks);
    return 0;
  }

  /** The other thread starts among them. Returns whether the first was the last to leave a mark. */
  @SuppressWarnings("ReferenceEquality")
  private int onThreads(int count, String[] arguments, Thread other) throws InterruptedException {
    String steps = arguments[2];
    Thread[] threads = new Thread[count];
    for (int i = 0; i < count; i++) {
      int index = indexIn(steps, i);
      threads[i] =
          arguments[0].equals("thread")
              ? new Thread(() -> run(steps, index))
              : new Worker(this, steps, index);
      threads[i].start();
      if (i == 0) {
        other.start();
        between(arguments[4]);
      }
    }
    threads[0].join();
    int seen = between(arguments[5]);
    for (int i = 1; i < count && !arguments[5].equals("X"); i++) {
      threads[i].join();
    }
    return 2 * seen + (mark.getOpaque() == threads[0] ? 1 : 0);
  }

  /** Returns the first task's result, if the steps ask for that. */
  private int inPool(int count, String[] arguments, Thread other) throws Exception {
    String steps = arguments[2];
    ExecutorService pool =
        arguments[0].equals("cached")
            ? Executors.newCachedThreadPool()
            : Executors.newFixedThreadPool(count);
    other.start();
    List<Callable<Integer>> tasks = new ArrayList<>();
    List<Future<Integer>> futures = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int index = indexIn(steps, i);
      switch (arguments[0]) {
        case "execute" -> pool.execute(() -> run(steps, index));
        case "invokeAll" -> tasks.add(() -> run(steps, index));
        default -> futures.add(pool.submit(() -> run(steps, index)));
      }
      if (i == 0) {
        between(arguments[4]);
      }
    }
    if (!tasks.isEmpty()) {
      futures = pool.invokeAll(tasks);
    }
    int first = futures.isEmpty() ? 0 : futures.get(0).get();
    int seen = between(arguments[5]);
    pool.shutdown();
    if (!pool.awaitTermination(1, TimeUnit.MINUTES)) {
      throw new AssertionError("the pool has not ended");
    }
    return 100 * seen + first;
  }

  private static final class Worker extends Thread {
    private final SameTaskProgram program;
    private final String steps;
    private final int index;

    Worker(SameTaskProgram program, String steps, int index) {
      this.program = program;
      this.steps = steps;
      this.index = index;
    }

    @Override
    public void run() {
      program.run(steps, index);
    }
  }

  private static int indexIn(String steps, int index) {
    return steps.contains("i") ? index : 0;
  }

  private int run(String steps, int index) {
    int seen = 0;
    int result = 0;
    for (char step : steps.toCharArray()) {
      switch (step) {
        case 'a' -> seen += x.getAndAdd(1);
        case 'r' -> seen += x.getAcquire();
        case 'w' -> x.setRelease(seen + 1);
        case 'c' -> seen += y.compareAndSet(0, seen + 1) ? 1 : 0;
        case 'l' -> {
          synchronized (this) {
            seen += locked++;
          }
        }
        case 'b' -> Spin.until(() -> x.getAcquire() != 0 || y.compareAndSet(0, 7));
        // Of each of these, only the executions in which the threads come in reverse order race.
        case 'd' -> seen += tickets.getAndAddRelease(1) > 0 ? data : 0;
        case 'p' -> {
          if (tickets.getAndAddRelease(1) == 0) {
            published = 1;
          }
        }
        case 'q' -> {
          if (tickets.getAndAddRelease(1) == 0) {
            sum.setOpaque(System.nanoTime() - begin > 1_000_000 ? 1 : 0);
          }
        }
        case 'i' -> y.setOpaque(10 * index + seen);
        case 'n' -> mark.setOpaque(Thread.currentThread());
        case 'o' -> Outcomes.record(seen);
        default -> result = seen;
      }
    }
    if (seen > 1) {
      sum.getAndAddRelease(seen);
    }
    return result;
  }

  private int between(String steps) throws InterruptedException {
    switch (steps) {
      case "D" -> data = 1;
      case "P" -> {
        return published;
      }
      case "R", "X" -> {
        return x.getAcquire();
      }
      case "W" -> x.setRelease(5);
      case "S" -> Thread.sleep(5);
      default -> {}
    }
    return 0;
  }

  private static String pick(Random random, String from, int count) {
    var picked = new StringBuilder();
    for (int i = 0; i < count; i++) {
      picked.append(from.charAt(random.nextInt(from.length())));
    }
    return picked.toString();
  }
}
