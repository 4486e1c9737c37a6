package example.quotient;

import dev.jmmcheck.States;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** Scenarios for quotients. */
public class Clients {
  public static final String HOSTILE = "</text><img src=x> \"\\N &lt; \u001b[2J";

  private final IntCell cell = new IntCell();
  private int guarded;

  private synchronized void add() {
    guarded++;
  }

  private void twoWrites() {
    Threads.run(() -> cell.setVolatile(1), () -> cell.setVolatile(2));
  }

  public void ordinaryThreads() throws InterruptedException {
    var count = new AtomicInteger();
    States.predicate("both have added", () -> guarded == 2);
    var inner = new Thread(this::add);
    var outer =
        new Thread(
            () -> {
              count.set(1);
              inner.start();
            });
    outer.start();
    add();
    outer.join();
    inner.join();
    count.get();
  }

  public void copies() {
    Threads.copies(3, () -> cell.getAndAdd(1));
  }

  public void nestedGroups() {
    Threads.run(this::twoWrites, this::twoWrites);
  }

  public void waits() {
    Threads.run(() -> cell.setVolatile(1), () -> Spin.until(() -> cell.getVolatile() == 1));
  }

  /** The engine starts again once it sees the race, which is after its first execution. */
  public void lateRace() {
    Threads.run(
        () -> {
          cell.setVolatile(1);
          guarded = 1;
        },
        () -> {
          if (cell.getVolatile() == 0) {
            guarded = 2;
          }
        });
  }

  public void fails() {
    twoWrites();
    if (cell.getVolatile() == 1) {
      throw new AssertionError("the first was last");
    }
  }

  public void hostile() {
    States.predicate(HOSTILE, () -> cell.getVolatile() == 1);
    twoWrites();
  }

  public void writingPredicate() {
    States.predicate("logs", () -> System.clearProperty("example.quotient.seen") == null);
    twoWrites();
  }

  /** Its isEmpty moves the head past nodes that hold nothing. */
  public void jdkQueue() {
    var queue = new ConcurrentLinkedQueue<String>();
    States.predicate("empty", queue::isEmpty);
    States.predicate("asked once", () -> ++guarded == 1);
    Threads.run(() -> queue.offer("a"), queue::poll);
  }

  public void throwingPredicate() {
    States.predicate("divides", () -> 1 / cell.getVolatile() > 0);
    twoWrites();
  }

  public void waitingPredicate() {
    States.predicate(
        "spins",
        () -> {
          Spin.until(() -> cell.getVolatile() > 0);
          return true;
        });
    twoWrites();
  }

  public void latePredicate() {
    twoWrites();
    States.predicate("late", () -> true);
  }

  public void twinPredicates() {
    States.predicate("twin", () -> true);
    States.predicate("twin", () -> false);
    twoWrites();
  }

  /** Threads that share nothing. Arguments: how many, and the steps of each. */
  public void apart(String[] sizes) {
    int steps = Integer.parseInt(sizes[1]);
    Threads.copies(
        Integer.parseInt(sizes[0]),
        () -> {
          var own = new IntCell();
          for (int i = 0; i < steps; i++) {
            own.setVolatile(i);
          }
        });
  }
}
