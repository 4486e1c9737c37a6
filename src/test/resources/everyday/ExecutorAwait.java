import java.util.concurrent.*;
import java.util.concurrent.atomic.*;

/**
 * The textbook shape: submit, shutdown, awaitTermination, assert. Arguments: ok|bug, then
 * ignore|assert|loop|get, then the tasks.
 */
public class ExecutorAwait {
  public static void main(String[] a) throws Exception {
    boolean bug = a[0].equals("bug");
    int n = Integer.parseInt(a[2]);
    AtomicInteger count = new AtomicInteger();
    ExecutorService pool = Executors.newFixedThreadPool(a.length > 3 ? Integer.parseInt(a[3]) : 2);
    for (int i = 0; i < n; i++)
      pool.submit(
          () -> {
            if (bug) count.set(count.get() + 1);
            else count.incrementAndGet();
          });
    pool.shutdown();
    switch (a[1]) {
      case "ignore" -> pool.awaitTermination(1, TimeUnit.MINUTES);
      case "assert" -> {
        boolean done = pool.awaitTermination(1, TimeUnit.MINUTES);
        assert done : "did not finish";
      }
      default -> {
        while (!pool.awaitTermination(1, TimeUnit.MINUTES)) {}
      }
    }
    assert count.get() == n : "count " + count;
  }
}
