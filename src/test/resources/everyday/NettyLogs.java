import io.netty.util.internal.logging.InternalLogger;
import io.netty.util.internal.logging.InternalLoggerFactory;

/** Netty finds a logging library by itself. Its lines hide no race. Argument: ok or bug. */
public class NettyLogs {
  static final InternalLogger log = InternalLoggerFactory.getInstance(NettyLogs.class);
  static int plain;

  public static void main(String[] args) throws Exception {
    Thread thread =
        new Thread(
            () -> {
              plain = 1;
              log.error("written {}", 1);
            });
    thread.start();
    log.error("writing");
    if (args[0].equals("bug")) {
      plain = 2;
    }
    thread.join();
  }
}
