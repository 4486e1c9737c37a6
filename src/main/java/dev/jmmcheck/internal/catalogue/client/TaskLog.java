package dev.jmmcheck.internal.catalogue.client;

import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * Tasks that check a serial executor. Tasks are numbered from 0 and dealt to the adders in turn.
 * They all write plain memory, so two that overlap race.
 */
final class TaskLog {
  private final int adders;
  private final int tasks;
  private final int[] endedByAdder;
  private int ended;

  TaskLog(int adders, int tasks) {
    this.adders = adders;
    this.tasks = tasks;
    endedByAdder = new int[adders];
  }

  /** Returns the adders' threads. Each adds its tasks, and then passes its number to afterwards. */
  Runnable[] adders(Consumer<Runnable> executor, IntConsumer afterwards) {
    Runnable[] threads = new Runnable[adders];
    for (int i = 0; i < adders; i++) {
      int adder = i;
      threads[i] =
          () -> {
            for (int number = adder; number < tasks; number += adders) {
              executor.accept(task(adder, new Payload(number / adders)));
            }
            afterwards.accept(adder);
          };
    }
    return threads;
  }

  void expectAllRan() {
    Expect.equal("tasks run", tasks, ended);
  }

  private Runnable task(int adder, Payload place) {
    return () -> {
      Expect.equal("this adder's tasks run earlier", place.value, endedByAdder[adder]);
      endedByAdder[adder]++;
      ended++;
    };
  }
}
