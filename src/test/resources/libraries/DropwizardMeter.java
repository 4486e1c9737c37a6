import com.codahale.metrics.MetricRegistry;

/** Two threads register and use one meter and histogram. The twin registers by hand, twice. */
public class DropwizardMeter {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    MetricRegistry registry = new MetricRegistry();
    Runnable task =
        () -> {
          if (!ok && !registry.getNames().contains("requests")) {
            registry.register("requests", new com.codahale.metrics.Meter());
          }
          registry.meter("requests").mark();
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert registry.meter("requests").getCount() == 2;
  }
}
