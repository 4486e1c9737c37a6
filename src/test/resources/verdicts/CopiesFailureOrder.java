// Threads.copies rethrows the failure of the first copy, which tells the copies apart.
import dev.jmmcheck.memory.*;
import java.util.concurrent.atomic.*;

public class CopiesFailureOrder {
  public static void main(String[] args) throws Exception {
    AtomicInteger n = new AtomicInteger();
    try {
      Threads.copies(
          2,
          () -> {
            throw new IllegalStateException("" + n.getAndIncrement());
          });
    } catch (IllegalStateException e) {
      assert e.getMessage().equals("0");
    }
  }
}
