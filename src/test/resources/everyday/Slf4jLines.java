import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.slf4j.MarkerFactory;

/** Two threads log through SLF4J, at the default levels. The argument says what. */
public class Slf4jLines {
  static final Logger log = LoggerFactory.getLogger(Slf4jLines.class);
  static final List<String> items = new ArrayList<>();
  static volatile boolean ready;
  static int plain;

  public static void main(String[] args) throws Exception {
    switch (args[0]) {
      case "lines" -> both(Slf4jLines::lines, Slf4jLines::lines);
      case "unordered" ->
          both(
              () -> {
                plain = 1;
                log.info("written");
              },
              () -> {
                log.info("reading");
                int seen = plain;
              });
      case "argument" -> both(() -> items.add("a"), () -> log.info("items {}", items));
      case "level-off" -> both(() -> items.add("a"), () -> log.trace("items {}", items));
      case "unused" -> both(() -> items.add("a"), () -> log.info("items", items));
      case "debug" -> both(() -> plain = 1, () -> {
        if (log.isDebugEnabled()) {
          plain = 2;
        }
      });
      case "context" -> both(() -> context("a"), () -> context("b"));
      case "waiting" ->
          both(
              () -> ready = true,
              () -> {
                while (!ready) {
                  log.info("waiting for {}", "ready");
                }
              });
      case "cause" -> both(() -> plain = 1, () -> log.error("failed", new Error("", new Reading())));
      case "suppressed" -> {
        var thrown = new Error();
        thrown.addSuppressed(new Reading());
        both(() -> plain = 1, () -> log.error("failed", thrown));
      }
      case "one-monitor" -> both(() -> addUnder("own"), () -> addUnder("own"));
      case "two-monitors" -> both(() -> addUnder("own"), () -> addUnder("other"));
      case "fails" -> {
        both(() -> ready = true, () -> plain = ready ? 1 : 2);
        MDC.put("user", "ann");
        log.warn("saw {} in {}", plain, new int[] {1, 2}, new IllegalStateException("why"));
        assert plain == 1;
      }
      default -> throw new IllegalArgumentException(args[0]);
    }
  }

  static void lines() {
    Logger own = LoggerFactory.getILoggerFactory().getLogger("own");
    own.info("a {} {} {}", 1, "b", null);
    log.error("failed", new IllegalStateException());
    log.warn(Markers.AUDIT, "marked {}", 2);
  }

  static void addUnder(String logger) {
    synchronized (LoggerFactory.getLogger(logger)) {
      plain++;
    }
  }

  static class Reading extends Exception {
    @Override
    public String getMessage() {
      return "saw " + plain;
    }
  }

  static void context(String user) {
    assert MDC.get("user") == null;
    try (var closing = MDC.putCloseable("user", user)) {
      log.info("in context");
      assert user.equals(MDC.get("user"));
    }
    assert MDC.get("user") == null;
  }

  static void both(Runnable first, Runnable second) throws InterruptedException {
    Thread thread = new Thread(first);
    thread.start();
    second.run();
    thread.join();
  }

  static class Markers {
    static final org.slf4j.Marker AUDIT = MarkerFactory.getMarker("audit");
  }
}
