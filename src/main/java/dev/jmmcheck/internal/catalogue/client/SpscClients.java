package dev.jmmcheck.internal.catalogue.client;

import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.structures.queue.SpscQueue;
import dev.jmmcheck.structures.queue.SpscRing;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** One producer sends numbered payloads to one consumer. Arguments: slots, items. */
public final class SpscClients {
  private SpscClients() {}

  /** Uses the waiting operations of the queue. */
  public static void queue(String[] arguments) {
    SpscQueue<Payload> queue = new SpscQueue<>(Integer.parseInt(arguments[0]));
    transfer(Integer.parseInt(arguments[1]), queue::put, queue::take);
    Expect.that(queue.poll() == null, "an item is left over");
  }

  /** Tries each offer and each poll once, and then drains the queue. */
  public static void queueWithoutWaiting(String[] arguments) {
    SpscQueue<Payload> queue = new SpscQueue<>(Integer.parseInt(arguments[0]));
    int tries = Integer.parseInt(arguments[1]);
    Payload sent = new Payload(0);
    Payload received = new Payload(0);
    Runnable consumer =
        () -> {
          for (int i = 0; i < tries; i++) {
            Payload item = queue.poll();
            if (item != null) {
              receive(item, ++received.value);
            }
          }
        };
    Threads.run(
        () -> {
          for (int i = 0; i < tries; i++) {
            if (queue.offer(new Payload(sent.value + 1))) {
              sent.value++;
            }
          }
        },
        consumer);
    consumer.run();
    Expect.equal("items received", sent.value, received.value);
  }

  /** Uses the ring's two handles. */
  public static void ring(String[] arguments) {
    SpscRing<Payload> ring = new SpscRing<>(Integer.parseInt(arguments[0]));
    transfer(Integer.parseInt(arguments[1]), ring.producer()::enqueue, ring.consumer()::dequeue);
  }

  static void transfer(int items, Consumer<Payload> put, Supplier<Payload> take) {
    Threads.run(
        () -> {
          for (int number = 1; number <= items; number++) {
            put.accept(new Payload(number));
          }
        },
        () -> {
          for (int number = 1; number <= items; number++) {
            receive(take.get(), number);
          }
        });
  }

  private static void receive(Payload item, int number) {
    Expect.equal("the next item", number, item.value);
    item.value = 0; // The consumer owns the payload now, so it may write too.
  }
}
