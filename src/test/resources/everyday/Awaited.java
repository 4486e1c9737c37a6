import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.awaitility.core.ConditionTimeoutException;

/** Waits with Awaitility for two increments. Arguments: ok or bug, then how it waits. */
public class Awaited {
  static int plain;

  public static void main(String[] args) throws Exception {
    boolean bug = args[0].equals("bug");
    var count = new AtomicInteger();
    Runnable increment =
        () -> {
          if (bug) {
            count.set(count.get() + 1);
          } else {
            count.incrementAndGet();
          }
        };
    if (!args[1].equals("late") && !args[1].equals("clock")) {
      new Thread(increment).start();
      new Thread(increment).start();
    }
    switch (args[1]) {
      case "until" -> await().atMost(5, TimeUnit.SECONDS).until(() -> count.get() == 2);
      case "second" -> await().atMost(Duration.ofSeconds(1)).until(count::get, n -> n == 2);
      case "matcher" -> await().untilAtomic(count, org.hamcrest.Matchers.equalTo(2));
      case "same-thread" -> await().pollInSameThread().until(() -> count.get() == 2);
      case "forever" -> await().forever().until(() -> count.get() == 2);
      case "asserted" ->
          await()
              .untilAsserted(
                  () -> {
                    int seen = count.get();
                    assert seen == 2 : "count " + seen;
                  });
      case "counting" -> {
        var polls = new AtomicInteger();
        await().atMost(Duration.ofSeconds(1)).pollInterval(Duration.ofMillis(300)).until(() -> polls.incrementAndGet() > 1 && count.get() == 2);
      }
      case "during" -> await().during(Duration.ofMillis(150)).until(() -> count.get() == 2);
      case "expires" -> {
        try {
          await().until(() -> count.get() == 3);
          throw new AssertionError("three");
        } catch (ConditionTimeoutException expected) {
          assert count.get() == 2 : "count " + count;
        }
      }
      case "late" -> {
        var late = new AtomicInteger();
        new Thread(
                () -> {
                  LockSupport.parkNanos(bug ? 900_000_000 : 0);
                  LockSupport.parkNanos(900_000_000);
                  late.set(1);
                })
            .start();
        await().pollInSameThread().atMost(Duration.ofMillis(1500)).until(() -> late.get() == 1);
      }
      case "clock" -> {
        long due = System.currentTimeMillis() + (bug ? 1_800 : 400);
        await().atMost(Duration.ofSeconds(1)).pollInterval(Duration.ofMillis(500)).until(() -> System.currentTimeMillis() > due);
      }
      case "plain" -> {
        new Thread(() -> plain = 1).start();
        await().until(() -> plain == 1);
      }
      default -> throw new IllegalArgumentException(args[1]);
    }
  }
}
