import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.apache.logging.log4j.ThreadContext;
import org.apache.logging.log4j.util.StringBuilderFormattable;

/** Two threads log through Log4j 2, where only errors are on. The argument says what. */
public class Log4jLines {
  static final Logger log = LogManager.getLogger();
  static final List<String> items = new ArrayList<>();
  static final List<String> guarded = Collections.synchronizedList(new ArrayList<>());

  public static void main(String[] args) throws Exception {
    Thread thread =
        new Thread(
            () -> {
              items.add("a");
              guarded.add("a");
              lines("a");
            });
    thread.start();
    lines("b");
    switch (args[0]) {
      case "lines" -> {}
      case "argument" -> log.error("items {}", items);
      case "object" -> log.error(items);
      case "supplier" -> log.error("size {}", () -> items.size());
      case "fluent" -> log.atError().withLocation().log("size {}", () -> items.size());
      case "printf" -> log.printf(Level.FATAL, "items %s", items);
      case "iterated" -> log.error("items {}", Map.of("all", guarded));
      case "whole" -> log.error(guarded);
      case "formattable" -> log.error("{}", (StringBuilderFormattable) text -> text.append(items.size()));
      case "thrown" ->
          log.error(
              "failed",
              new Exception() {
                @Override
                public String getLocalizedMessage() {
                  return "size " + items.size();
                }
              });
      case "level-off" -> {
        log.info("size {}", () -> items.size());
        log.atDebug().log("items {}", items);
      }
      default -> throw new IllegalArgumentException(args[0]);
    }
    thread.join();
  }

  static void lines(String user) {
    assert log.getName().equals("Log4jLines") && log.getLevel() == Level.ERROR;
    assert log.isErrorEnabled() && !log.isEnabled(Level.WARN);
    ThreadContext.put("user", user);
    log.traceEntry();
    log.error("a {} {}", 1, user, new IllegalStateException());
    LogManager.getFormatterLogger("own").log(Level.FATAL, "%d%%", 5);
    log.error(() -> "supplied");
    assert log.traceExit(user).equals(ThreadContext.get("user"));
  }
}
