package dev.jmmcheck.internal.runtime.memo;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;

/**
 * Scenarios in whose failing executions each started thread finds only what it has found in passing
 * ones. Other threads first put those executions far from the root of the search.
 */
public final class LateFailures {
  private int data;
  private int first;
  private int second;

  private LateFailures() {}

  /** With 1, the reader may see the flag as it is used to, and not be ordered after the data. */
  public static void sameValueWithoutOrder(String[] arguments) {
    int stray = Integer.parseInt(arguments[0]);
    var shared = new LateFailures();
    var flag = new IntCell();
    var counter = new IntCell();
    var gate = new IntCell();
    Runnable ticket = () -> counter.getAndAdd(1);
    Threads.run(
        () -> gate.setOpaque(1),
        () -> gate.setOpaque(2),
        () -> gate.setOpaque(3),
        () -> {
          if (gate.getOpaque() == 0) {
            flag.setOpaque(stray);
          }
        },
        () -> {
          shared.data = 1;
          flag.setRelease(1);
        },
        () -> shared.first = flag.getAcquire() == 1 ? shared.data : 0,
        ticket,
        ticket,
        ticket);
  }

  /** With 3, only the main thread can tell that two known histories do not go together. */
  public static void newCombination(String[] arguments) {
    int forbidden = Integer.parseInt(arguments[0]);
    var shared = new LateFailures();
    var flag = new IntCell();
    var counter = new IntCell();
    Runnable ticket = () -> counter.getAndAdd(1);
    Threads.run(
        () -> flag.setRelease(1),
        () -> shared.first = 1 - flag.getAcquire(),
        () -> shared.second = 1 - flag.getAcquire(),
        () -> shared.data = 1 - flag.getAcquire(),
        ticket,
        ticket,
        ticket,
        ticket);
    if (shared.first + shared.second + shared.data == forbidden) {
      throw new AssertionError("no reader has seen the flag");
    }
  }
}
