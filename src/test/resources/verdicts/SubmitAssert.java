// An assertion fails in a task whose future nobody asks.
import java.util.concurrent.*;

public class SubmitAssert {
  public static void main(String[] args) throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    pool.submit(
        () -> {
          assert false : "always";
        });
    pool.shutdown();
  }
}
