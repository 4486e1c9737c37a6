import dev.failsafe.Bulkhead;
import dev.failsafe.BulkheadFullException;
import dev.failsafe.Failsafe;

/** A bulkhead of one keeps calls apart. That of the twin has room for two. */
public class FailsafeBulkhead {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    Bulkhead<Object> bulkhead = Bulkhead.of(ok ? 1 : 2);
    int[] calls = {0};
    Runnable task =
        () -> {
          try {
            Failsafe.with(bulkhead).run(() -> calls[0]++);
          } catch (BulkheadFullException e) {
            assert ok;
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert calls[0] >= 1;
  }
}
