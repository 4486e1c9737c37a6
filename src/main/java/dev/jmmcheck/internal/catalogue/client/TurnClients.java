package dev.jmmcheck.internal.catalogue.client;

import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.structures.lock.TurnSequencer;
import dev.jmmcheck.structures.queue.SingleElementQueue;

/** Each thread has one turn, and they start with the last. The argument is the number of turns. */
public final class TurnClients {
  private TurnClients() {}

  public static void sequencer(String[] arguments) {
    int turns = Integer.parseInt(arguments[0]);
    TurnSequencer sequencer = new TurnSequencer();
    Payload completed = new Payload(0);
    Runnable[] threads = new Runnable[turns];
    for (int i = 0; i < turns; i++) {
      int turn = turns - 1 - i;
      threads[i] =
          () -> {
            sequencer.await(turn);
            Expect.equal("turns completed earlier", turn, completed.value++);
            sequencer.complete(turn);
          };
    }
    Threads.run(threads);
  }

  /** Has a producer and a consumer for each turn. */
  public static void singleElementQueue(String[] arguments) {
    int turns = Integer.parseInt(arguments[0]);
    SingleElementQueue<Payload> queue = new SingleElementQueue<>();
    Runnable[] threads = new Runnable[2 * turns];
    for (int i = 0; i < turns; i++) {
      int turn = turns - 1 - i;
      threads[2 * i] = () -> Expect.equal("the item", turn, queue.dequeue(turn).value);
      threads[2 * i + 1] = () -> queue.enqueue(turn, new Payload(turn));
    }
    Threads.run(threads);
  }
}
