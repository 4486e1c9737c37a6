import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;

/** Two threads look up and use one counter. The twin counts only if it has seen zero. */
public class MicrometerCounter {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    MeterRegistry registry = new SimpleMeterRegistry();
    registry.counter("requests");
    Runnable task =
        () -> {
          if (ok || registry.counter("requests").count() == 0) {
            registry.counter("requests").increment();
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert registry.counter("requests").count() == (ok ? 2 : 1);
  }
}
