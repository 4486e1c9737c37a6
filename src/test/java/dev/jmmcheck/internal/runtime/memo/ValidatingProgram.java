package dev.jmmcheck.internal.runtime.memo;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.LongCell;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * A scenario of loops that validate a load, and of waits that a later write may or may not end.
 * Each argument is a thread, and each letter a step of it.
 */
public final class ValidatingProgram {
  private static final List<String> VOCABULARIES =
      List.of(
          "EED", "EEDDi", "SSii", "SAAi", "SSihj", "SAiid", "SihjA", "WWiiS", "ZiiSA", "TiiSA",
          "SiroJ");

  private final IntCell version = new IntCell();
  private final IntCell data = new IntCell();

  /** Is of another class, since the guard judges all writes of one field together. */
  private final LongCell relay = new LongCell();

  private final RefCell<Node> head = new RefCell<>(new Node());
  private final RefCell<Node> tail = new RefCell<>(head.getPlain());

  private static final class Node {
    final RefCell<Node> next = new RefCell<>(null);
    int value;
  }

  private ValidatingProgram() {}

  static List<String> generate(long seed, int steps) {
    var random = new Random(new Random(seed).nextLong());
    String kinds = VOCABULARIES.get(random.nextInt(VOCABULARIES.size()));
    List<String> threads = new ArrayList<>();
    for (int left = steps; left > 0; ) {
      var thread = new StringBuilder();
      for (int length = 1 + random.nextInt(2); length > 0 && left > 0; length--, left--) {
        thread.append(kinds.charAt(random.nextInt(kinds.length())));
      }
      threads.add(thread.toString());
    }
    return threads;
  }

  public static void main(String[] threads) {
    var program = new ValidatingProgram();
    Runnable[] tasks = new Runnable[threads.length];
    for (int i = 0; i < tasks.length; i++) {
      char[] steps = threads[i].toCharArray();
      int number = i + 1;
      tasks[i] = () -> program.run(steps, number);
    }
    Threads.run(tasks);
  }

  private void run(char[] steps, int number) {
    int log = 0;
    for (char step : steps) {
      log = 100 * log + step(step, number);
    }
    Outcomes.record(log);
  }

  private int step(char kind, int number) {
    switch (kind) {
      case 'E' -> enqueue(number);
      case 'D' -> {
        return dequeue();
      }
      case 'S', 'A' -> {
        return snapshot(kind == 'A');
      }
      case 'i' -> data.setRelease(1 + version.getAndAdd(1));
      case 'd' -> version.getAndAdd(-1);
      case 'h' -> relay.setOpaque(1 + version.getAndAdd(1));
      // This write does not release the one that it depends on.
      case 'j' -> data.setRelease(5 + (int) relay.getOpaque());
      // Only the graph tells which of these two the next has read, and so whether it releases it.
      case 'r' -> relay.setRelease(1);
      case 'o' -> {
        if (version.getAcquire() == 0 && data.getAcquire() == 0 && version.getAcquire() == 1) {
          relay.setOpaque(1);
        }
      }
      case 'J' -> data.setRelease(5 + (int) relay.getAcquire());
      case 'W' -> awaitData();
      case 'Z' -> awaitAgreement();
      case 'T' -> {
        if (snapshot(false) == 21) {
          throw new IllegalStateException("the older data came last");
        }
      }
      default -> throw new IllegalArgumentException("" + kind);
    }
    return 0;
  }

  private int snapshot(boolean advances) {
    while (true) {
      int found = version.getAcquire();
      int value = data.getAcquire();
      if (found != version.getOpaque()) {
        continue;
      }
      if (!advances || version.compareAndExchangeRelease(found, found + 1) == found) {
        return 10 * found + value;
      }
    }
  }

  private void awaitData() {
    while (data.getAcquire() == 0) {
      Thread.onSpinWait();
    }
  }

  /** Waits for ever in just those executions that leave the two apart. */
  private void awaitAgreement() {
    while (version.getAcquire() != data.getAcquire()) {
      Thread.onSpinWait();
    }
  }

  private void enqueue(int value) {
    var node = new Node();
    node.value = value;
    while (true) {
      Node last = tail.getAcquire();
      Node next = last.next.getAcquire();
      if (tail.getAcquire() != last) {
        continue;
      }
      if (next != null) {
        tail.compareAndExchangeRelease(last, next);
      } else if (last.next.compareAndExchangeRelease(null, node) == null) {
        tail.compareAndExchangeRelease(last, node);
        return;
      }
    }
  }

  private int dequeue() {
    while (true) {
      Node first = head.getAcquire();
      Node last = tail.getAcquire();
      Node next = first.next.getAcquire();
      if (head.getAcquire() != first) {
        continue;
      }
      if (first != last) {
        int value = next.value;
        if (head.compareAndExchangeRelease(first, next) == first) {
          return value;
        }
      } else if (next == null) {
        return 0;
      } else {
        tail.compareAndExchangeRelease(last, next);
      }
    }
  }
}
