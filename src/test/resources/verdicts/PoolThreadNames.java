// Two workers of the common pool that run at once have different names.
import java.util.*;
import java.util.concurrent.*;

public class PoolThreadNames {
  public static void main(String[] args) throws Exception {
    Set<String> busy = ConcurrentHashMap.newKeySet();
    Runnable task =
        () -> {
          String me = Thread.currentThread().getName();
          if (!busy.add(me)) throw new IllegalStateException(me + " runs two tasks at once");
          busy.remove(me);
        };
    CompletableFuture<Void> a = CompletableFuture.runAsync(task),
        b = CompletableFuture.runAsync(task);
    a.join();
    b.join();
  }
}
