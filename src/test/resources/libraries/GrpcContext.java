import io.grpc.Context;
import java.util.concurrent.atomic.AtomicInteger;

/** A listener hears of a cancellation that races with adding it. The twin asks first. */
public class GrpcContext {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    Context.CancellableContext context = Context.current().withCancellation();
    AtomicInteger heard = new AtomicInteger();
    Thread canceller =
        new Thread(
            context.wrap(
                () -> {
                  context.cancel(null);
                }));
    canceller.start();
    if (ok || !context.isCancelled()) {
      context.addListener(cancelled -> heard.incrementAndGet(), Runnable::run);
    }
    canceller.join();
    assert heard.get() == 1;
  }
}
