// A logger's level can change between two tests of it.
import java.util.logging.*;

public class LoggerLevel {
  public static void main(String[] args) throws Exception {
    Logger log = Logger.getAnonymousLogger();
    Thread admin =
        new Thread(
            () -> {
              try {
                Thread.sleep(100);
              } catch (InterruptedException e) {
                return;
              }
              log.setLevel(Level.FINE);
            });
    admin.start();
    StringBuilder trace = log.isLoggable(Level.FINE) ? new StringBuilder() : null;
    Thread.sleep(200);
    if (log.isLoggable(Level.FINE)) trace.append("done");
    admin.join();
  }
}
