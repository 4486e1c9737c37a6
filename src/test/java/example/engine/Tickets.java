package example.engine;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import java.util.Arrays;

/** Threads that draw tickets in every order, for the tests that divide a search. */
public final class Tickets {
  private static int hint;
  private static int other;
  private static volatile boolean stop;
  private static volatile int ticks;

  private Tickets() {}

  /**
   * Has as many executions as orders, unless the event adds some.
   *
   * @param event what a thread does if it has drawn the ticket
   */
  public static void draw(String threads, String event, String thread, String ticket) {
    var next = new IntCell();
    int[] drawn = new int[Integer.parseInt(threads)];
    int chosen = Integer.parseInt(thread);
    int lucky = Integer.parseInt(ticket);
    boolean races = event.equals("race");
    Runnable[] tasks = new Runnable[drawn.length];
    Arrays.setAll(
        tasks,
        i ->
            (Runnable)
                () -> {
                  drawn[i] = next.getAndAdd(1);
                  if (i == chosen && drawn[i] == lucky) {
                    act(event);
                  } else if (races && i == (chosen == 1 ? 0 : 1)) {
                    Outcomes.record(hint + other);
                  }
                });
    Threads.run(tasks);
    Outcomes.record(drawn[0], "\u00e9");
  }

  public static void endless() {
    Threads.run(
        () -> {
          while (!stop) {
            ticks++;
          }
        },
        () -> stop = true);
  }

  /** Both read 1 only by load buffering, which is a violation if the argument says so. */
  public static void buffer(String event) {
    var x = new IntCell();
    var y = new IntCell();
    int[] seen = new int[2];
    Threads.run(
        () -> {
          seen[0] = x.getOpaque();
          y.setOpaque(1);
        },
        () -> {
          seen[1] = y.getOpaque();
          x.setOpaque(1);
        });
    Outcomes.record(seen[0], seen[1]);
    if (seen[0] + seen[1] == 2) {
      act(event);
    }
  }

  private static void act(String event) {
    switch (event) {
      case "fail" -> throw new AssertionError("the wrong ticket");
      case "race" -> hint = other = 1;
      case "clock" -> System.nanoTime();
      case "overrun" -> {
        for (int i = 0; i < 500; i++) {
          ticks = i;
        }
      }
      default -> {}
    }
  }
}
