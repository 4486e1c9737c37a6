import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import java.util.concurrent.atomic.AtomicInteger;

/** A half-open breaker lets one call through. The twin only looks at its state. */
public class ResilienceBreaker {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    CircuitBreaker breaker =
        CircuitBreaker.of(
            "service",
            CircuitBreakerConfig.custom().permittedNumberOfCallsInHalfOpenState(1).build());
    breaker.transitionToOpenState();
    breaker.transitionToHalfOpenState();
    AtomicInteger calls = new AtomicInteger();
    Runnable task =
        () -> {
          if (ok
              ? breaker.tryAcquirePermission()
              : breaker.getState() == CircuitBreaker.State.HALF_OPEN) {
            calls.incrementAndGet();
            breaker.onError(
                1, java.util.concurrent.TimeUnit.MILLISECONDS, new IllegalStateException());
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert calls.get() == 1;
  }
}
