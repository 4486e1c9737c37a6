package example.workload;

import dev.jmmcheck.internal.catalogue.client.Expect;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import java.util.function.IntFunction;

/**
 * Scenarios whose numbers of executions are known from another checker. Each takes its size N as
 * its first argument, and some take a second, M.
 */
public final class Workloads {
  private Workloads() {}

  /** One writer and N readers of one location: 2^N executions. */
  public static void readers(String[] arguments) {
    IntCell x = new IntCell();
    run(size(arguments) + 1, i -> i == 0 ? () -> x.setRelease(1) : () -> x.getAcquire());
  }

  /** N increments of one location: N! executions. */
  public static void ainc(String[] arguments) {
    IntCell x = new IntCell();
    run(size(arguments), i -> () -> x.getAndAdd(1));
  }

  /** N threads increment one location and then another: (N!)^2 executions. */
  public static void binc(String[] arguments) {
    IntCell x = new IntCell();
    IntCell y = new IntCell();
    run(
        size(arguments),
        i ->
            () -> {
              x.getAndAdd(1);
              y.getAndAdd(1);
            });
  }

  /**
   * N writers of one location, which is read when they have ended, and M of another: N! M!
   * executions.
   */
  public static void writers(String[] arguments) {
    IntCell x = new IntCell();
    IntCell y = new IntCell();
    int ofX = size(arguments);
    run(
        ofX + extra(arguments),
        i -> {
          IntCell target = i < ofX ? x : y;
          return () -> target.setOpaque(i + 1);
        });
    x.getOpaque();
  }

  /** Store buffering round a ring of N volatile locations: 2^N - 1 executions. */
  public static void sbRing(String[] arguments) {
    int threads = size(arguments);
    IntCell[] x = cells(threads);
    run(
        threads,
        i -> {
          IntCell own = x[i];
          IntCell neighbour = x[(i + 1) % threads];
          return () -> {
            own.setVolatile(1);
            neighbour.getVolatile();
          };
        });
  }

  /** One thread looks for the last zero of an array, while N others each fill an element. */
  public static void lastzero(String[] arguments) {
    int last = size(arguments);
    IntCell[] a = cells(last + 1);
    run(
        last + 1,
        j -> {
          if (j == 0) {
            return () -> {
              int i = last;
              while (a[i].getAcquire() != 0) {
                i--;
              }
            };
          }
          IntCell previous = a[j - 1];
          IntCell own = a[j];
          return () -> own.setRelease(previous.getAcquire() + 1);
        });
  }

  /** Two threads each store the sum of two locations to one of them, N times. */
  public static void fib(String[] arguments) {
    int rounds = size(arguments);
    IntCell x = new IntCell(1);
    IntCell y = new IntCell(1);
    run(
        2,
        i ->
            () -> {
              IntCell own = i == 0 ? x : y;
              for (int round = 0; round < rounds; round++) {
                own.setRelease(x.getAcquire() + y.getAcquire());
              }
            });
  }

  /** N threads each push to a Treiber stack, and then pop. M more only push. */
  public static void treiber(String[] arguments) {
    IntStack stack = new IntStack();
    int takers = size(arguments);
    run(
        takers + extra(arguments),
        i ->
            () -> {
              stack.push(i + 1);
              Expect.that(i >= takers || stack.pop() != 0, "the stack is empty after a push");
            });
  }

  /** N threads each enqueue to a Michael-Scott queue, and then dequeue. M more only enqueue. */
  public static void msqueue(String[] arguments) {
    IntQueue queue = new IntQueue();
    int takers = size(arguments);
    run(
        takers + extra(arguments),
        i ->
            () -> {
              queue.enqueue(i + 1);
              Expect.that(
                  i >= takers || queue.dequeue() != 0, "the queue is empty after an enqueue");
            });
  }

  /**
   * N threads increment a counter under a test-and-test-and-set lock: (N!)^2 executions. The first
   * M do so twice.
   */
  public static void ttasLock(String[] arguments) {
    IntCell lock = new IntCell();
    IntCell counter = new IntCell();
    int twice = extra(arguments);
    Runnable increment =
        () -> {
          Spin.until(() -> lock.getOpaque() == 0 && lock.compareAndExchangeAcquire(0, 1) == 0);
          counter.setPlain(counter.getPlain() + 1);
          lock.setRelease(0);
        };
    Runnable incrementTwice =
        () -> {
          increment.run();
          increment.run();
        };
    run(size(arguments), i -> i < twice ? incrementTwice : increment);
  }

  /** Two threads hand a counter back and forth N times: one long execution. */
  public static void relay(String[] arguments) {
    int handOffs = size(arguments);
    IntCell turn = new IntCell();
    run(
        2,
        i ->
            () -> {
              for (int next = i; next < handOffs; next += 2) {
                int mine = next;
                Spin.until(() -> turn.getAcquire() == mine);
                turn.setRelease(mine + 1);
              }
            });
  }

  private static int size(String[] arguments) {
    return Integer.parseInt(arguments[0]);
  }

  private static int extra(String[] arguments) {
    return arguments.length > 1 ? Integer.parseInt(arguments[1]) : 0;
  }

  private static IntCell[] cells(int count) {
    IntCell[] cells = new IntCell[count];
    for (int i = 0; i < count; i++) {
      cells[i] = new IntCell();
    }
    return cells;
  }

  private static void run(int count, IntFunction<Runnable> thread) {
    Runnable[] threads = new Runnable[count];
    for (int i = 0; i < count; i++) {
      threads[i] = thread.apply(i);
    }
    Threads.run(threads);
  }
}
