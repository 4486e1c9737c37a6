package dev.jmmcheck.internal.catalogue.client;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.structures.queue.LooQueue;

/**
 * Records the largest indices of a loo queue as the outcome, and holds them to the bounds of its
 * proof. Arguments: node size, producers, puts by each, consumers, polls by each.
 */
public final class LooIndexClient {
  private LooIndexClient() {}

  public static void indexBounds(String[] arguments) {
    int[] polls = new int[Integer.parseInt(arguments[3])];
    for (int i = 0; i < polls.length; i++) {
      polls[i] = Integer.parseInt(arguments[4]);
    }
    run(
        Integer.parseInt(arguments[0]),
        Integer.parseInt(arguments[1]),
        Integer.parseInt(arguments[2]),
        polls);
  }

  /** Has a consumer for each number of polls, and returns the largest dequeue index. */
  static long run(int nodeSize, int producers, int puts, int... polls) {
    int maxNodes = producers * (puts + 1) + 1;
    for (int count : polls) {
      maxNodes += count; // Each poll may spoil a slot.
    }
    LooQueue<String> queue = new LooQueue<>(nodeSize, maxNodes);
    // The indices overshoot only at the end of a node, so start with one element in its last slot.
    repeat(nodeSize, () -> queue.put("first")).run();
    repeat(nodeSize - 1, () -> queue.poll()).run();
    Runnable[] threads = new Runnable[producers + polls.length];
    for (int i = 0; i < threads.length; i++) {
      threads[i] =
          i < producers
              ? repeat(puts, () -> queue.put("later"))
              : repeat(polls[i - producers], () -> queue.poll());
    }
    Threads.run(threads);
    LooQueue.Statistics statistics = queue.statistics();
    long enqueue = statistics.largestEnqueueIndex();
    long dequeue = statistics.largestDequeueIndex();
    Outcomes.record("enqueue " + enqueue, "dequeue " + dequeue);
    Expect.that(enqueue <= (long) producers + nodeSize, "the enqueue index exceeds P + N");
    Expect.that(dequeue <= 2L * polls.length + nodeSize, "the dequeue index exceeds 2C + N");
    return dequeue;
  }

  private static Runnable repeat(int times, Runnable operation) {
    return () -> {
      for (int i = 0; i < times; i++) {
        operation.run();
      }
    };
  }
}
