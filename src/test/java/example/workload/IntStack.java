package example.workload;

import dev.jmmcheck.memory.RefCell;
import org.jspecify.annotations.Nullable;

/** The stack of the treiber workload. Its exact accesses decide the execution count. */
final class IntStack {
  private final RefCell<Node> top = new RefCell<>();

  void push(int value) {
    Node node = new Node();
    node.value = value;
    while (true) {
      Node first = top.getAcquire();
      node.next = first;
      if (top.compareAndExchangeRelease(first, node) == first) {
        return;
      }
    }
  }

  /** Returns 0 if the stack is empty. */
  int pop() {
    while (true) {
      Node first = top.getAcquire();
      if (first == null) {
        return 0;
      }
      if (top.compareAndSet(first, first.next)) {
        return first.value;
      }
    }
  }

  private static final class Node {
    int value;
    @Nullable Node next;
  }
}
