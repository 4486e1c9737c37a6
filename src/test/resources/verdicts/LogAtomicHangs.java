// Two threads log a shared counter as a parameter, which is correct.
import java.util.concurrent.atomic.*;
import java.util.logging.*;

public class LogAtomicHangs {
  static final Logger LOG = Logger.getLogger("app");

  public static void main(String[] args) throws Exception {
    AtomicInteger hits = new AtomicInteger();
    Runnable request =
        () -> {
          hits.incrementAndGet();
          LOG.log(Level.INFO, "hits: {0}", hits);
        };
    Thread t = new Thread(request);
    t.start();
    request.run();
    t.join();
  }
}
