// Thread.start is atomic, so of two racing calls just one starts the thread.
import java.util.concurrent.atomic.*;

public class StartOnce {
  public static void main(String[] args) throws Exception {
    AtomicInteger runs = new AtomicInteger();
    Thread service = new Thread(runs::incrementAndGet);
    Runnable ensureStarted =
        () -> {
          try {
            service.start();
          } catch (IllegalThreadStateException alreadyStarted) {
          }
        };
    Thread other = new Thread(ensureStarted);
    other.start();
    ensureStarted.run();
    other.join();
    service.join();
    assert runs.get() == 1;
  }
}
