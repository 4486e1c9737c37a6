// One thread completes a Netty promise while another adds a listener; the listener must run exactly
// once.
import io.netty.util.concurrent.*;
import java.util.concurrent.atomic.AtomicInteger;

public class NettyPromise {
  public static void main(String[] args) throws InterruptedException {
    if (args.length > 0) System.setProperty("io.netty.noUnsafe", "true"); // workaround
    Promise<String> promise = new DefaultPromise<>(ImmediateEventExecutor.INSTANCE);
    AtomicInteger calls = new AtomicInteger();
    Thread completer = new Thread(() -> promise.trySuccess("done"));
    completer.start();
    promise.addListener(f -> calls.incrementAndGet());
    completer.join();
    assert calls.get() == 1 : "listener ran " + calls.get() + " times";
  }
}
