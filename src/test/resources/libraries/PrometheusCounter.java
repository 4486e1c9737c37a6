import io.prometheus.metrics.core.metrics.Gauge;

/** Two threads raise a labelled gauge. The twin reads it and then sets it. */
public class PrometheusCounter {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    Gauge gauge = Gauge.builder().name("active").labelNames("path").build();
    Runnable task =
        () -> {
          if (ok) {
            gauge.labelValues("/").inc();
          } else {
            gauge.labelValues("/").set(gauge.labelValues("/").get() + 1);
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert gauge.collect().getDataPoints().get(0).getValue() == 2;
  }
}
