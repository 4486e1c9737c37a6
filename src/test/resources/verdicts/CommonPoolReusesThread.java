// Two tasks may run on one worker, so state keyed by the thread leaks from one to the next.
import java.util.*;
import java.util.concurrent.*;

public class CommonPoolReusesThread {
  static final Map<Thread, String> user = new ConcurrentHashMap<>();

  public static void main(String[] args) throws Exception {
    CompletableFuture.runAsync(() -> user.put(Thread.currentThread(), "admin")).join();
    Thread.sleep(100);
    String seen = CompletableFuture.supplyAsync(() -> user.get(Thread.currentThread())).join();
    assert seen == null : "the second task runs as " + seen;
  }
}
