package example.traces;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.jmmcheck.memory.Fence;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import java.util.ArrayList;
import java.util.List;

/** Broken programs. The golden reports quote their line numbers, so add new ones at the end. */
public final class Faults {
  private final IntCell data = new IntCell();
  private final IntCell flag = new IntCell();
  private final RefCell<Node> head = new RefCell<>();
  private final int[] seen = new int[2];
  private volatile int count;
  private boolean done;

  public void staleRead() {
    Threads.run(
        () -> {
          data.setOpaque(42);
          flag.setOpaque(1);
        },
        () -> {
          Spin.until(() -> flag.getAcquire() == 1);
          assertEquals(42, data.getOpaque());
        });
  }

  public void storeBuffering() {
    Threads.run(
        () -> {
          data.setRelease(1);
          seen[0] = flag.getAcquire();
        },
        () -> {
          flag.setRelease(1);
          seen[1] = data.getAcquire();
        });
    assertThat(seen[0] + seen[1]).as("threads that saw the other").isPositive();
  }

  public void lostUpdate() {
    count = 10;
    Threads.run(this::increment, this::increment);
    assertEquals(12, count);
  }

  public void unsafePublication() {
    Threads.run(
        () -> {
          Node node = new Node("first", new Node("second", null));
          Fence.release();
          head.setOpaque(node);
        },
        () -> {
          Node node = head.getOpaque();
          if (node != null) {
            assertEquals("second", node.next.name);
          }
        });
  }

  public void lockNeverReleased() {
    Runnable lock = () -> Spin.until(() -> flag.compareAndSet(0, 1));
    Threads.run(lock, lock);
  }

  public void plainFlag() {
    Threads.run(() -> done = true, () -> Spin.until(() -> done));
  }

  public void spuriousFailure() {
    Threads.run(
        () -> flag.weakCompareAndSet(0, 1), () -> data.getAndAdd(1), () -> data.getAndAdd(1));
    if (flag.getVolatile() == 0) {
      throw new IllegalStateException("the flag is not set");
    }
  }

  public void noThreads() {
    count = 1;
    assertEquals(2, count);
  }

  public void lockOrder() {
    Object left = new Object();
    Object right = new Object();
    Threads.run(() -> lockBoth(left, right), () -> lockBoth(right, left));
  }

  public void sharedList() {
    List<String> names = new ArrayList<>();
    Threads.run(() -> names.add("a"), () -> names.isEmpty());
  }

  private void lockBoth(Object first, Object second) {
    synchronized (first) {
      synchronized (second) {
        count = 1;
      }
    }
  }

  private void increment() {
    int before = count;
    count = before + 1;
  }

  private static final class Node {
    private String name;
    private Node next;

    Node(String name, Node next) {
      this.name = name;
      this.next = next;
    }
  }
}
