package example.workload;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.RefCell;

/** The queue of the msqueue workload. Its exact accesses decide the execution count. */
final class IntQueue {
  private final RefCell<Node> head = new RefCell<>();
  private final RefCell<Node> tail = new RefCell<>();

  IntQueue() {
    Node dummy = new Node();
    head.setOpaque(dummy);
    tail.setOpaque(dummy);
  }

  void enqueue(int value) {
    Node node = new Node();
    node.value = value;
    while (true) {
      Node last = requireNonNull(tail.getAcquire());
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

  /** Returns 0 if the queue is empty. */
  int dequeue() {
    while (true) {
      Node first = requireNonNull(head.getAcquire());
      Node last = tail.getAcquire();
      Node next = first.next.getAcquire();
      if (head.getAcquire() != first) {
        continue;
      }
      if (first == last) {
        if (next == null) {
          return 0;
        }
        tail.compareAndExchangeRelease(last, next);
      } else {
        int value = requireNonNull(next).value;
        if (head.compareAndExchangeRelease(first, next) == first) {
          return value;
        }
      }
    }
  }

  private static final class Node {
    final RefCell<Node> next = new RefCell<>(null);
    int value;
  }
}
