package twins;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** The ainc and treiber workloads on the JDK's atomics, which the JVM peers understand. */
public final class Subject {
  private final AtomicInteger counter = new AtomicInteger();
  private final AtomicReference<Node> top = new AtomicReference<>();

  private static final class Node {
    int value;
    Node next;
  }

  int increment() {
    return counter.getAndAdd(1);
  }

  /** Returns whether the pop found a value. */
  boolean pushThenPop() {
    Node node = new Node();
    node.value = 1;
    do {
      node.next = top.get();
    } while (!top.compareAndSet(node.next, node));
    while (true) {
      Node first = top.get();
      if (first == null) {
        return false;
      }
      if (top.compareAndSet(first, first.next)) {
        return first.value != 0;
      }
    }
  }
}
