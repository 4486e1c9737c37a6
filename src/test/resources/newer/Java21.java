import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

public class Java21 {
  enum Counter {
    LEFT,
    RIGHT;

    int count;
  }

  final AtomicInteger atomic = new AtomicInteger();
  int plain;

  void virtualThreadsInTurn() throws InterruptedException {
    Thread.ofVirtual().name("first").start(() -> plain++).join();
    Thread.startVirtualThread(() -> plain++).join();
    assert plain == 2;
  }

  void virtualThreadsAtOnce() {
    try (var pool = Executors.newVirtualThreadPerTaskExecutor()) {
      pool.submit(() -> plain++);
      pool.submit(() -> plain++);
    }
  }

  void closingAPoolWaits() {
    try (var pool = Executors.newFixedThreadPool(2)) {
      pool.submit(atomic::incrementAndGet);
      pool.submit(atomic::incrementAndGet);
    }
    assert atomic.get() == 2;
  }

  void switchOnAnEnumWithState() {
    Object counter = Counter.LEFT;
    plain =
        switch (counter) {
          case Counter.LEFT -> 1;
          default -> 2;
        };
  }
}
