import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.SdkTracerProvider;

/** Two threads add events to a span. The twin ends it while the other may still add one. */
public class TelemetrySpan {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    Span span = SdkTracerProvider.builder().build().get("test").spanBuilder("request").startSpan();
    Runnable task =
        () -> {
          try (Scope scope = span.makeCurrent()) {
            Span.current().addEvent("step");
          }
          if (!ok) {
            span.end();
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    span.end();
    assert ((ReadableSpan) span).toSpanData().getEvents().size() == 2;
  }
}
