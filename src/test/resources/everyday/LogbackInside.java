import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.helpers.CyclicBuffer;
import ch.qos.logback.core.read.ListAppender;
import org.slf4j.LoggerFactory;

/** Uses Logback's own classes, which are then checked as any others. */
public class LogbackInside {
  public static void main(String[] args) throws Exception {
    if (args[0].equals("buffer")) {
      var buffer = new CyclicBuffer<String>(2);
      Thread thread = new Thread(() -> buffer.add("a"));
      thread.start();
      buffer.add("b");
      thread.join();
      return;
    }
    var log = (Logger) LoggerFactory.getLogger("own");
    var appender = new ListAppender<ILoggingEvent>();
    appender.start();
    log.addAppender(appender);
    log.setAdditive(false);
    log.setLevel(Level.INFO);
    Thread thread = new Thread(() -> LoggerFactory.getLogger("own").info("a"));
    thread.start();
    thread.join();
    assert appender.list.size() == Integer.parseInt(args[0]);
  }
}
