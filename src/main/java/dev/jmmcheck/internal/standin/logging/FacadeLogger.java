package dev.jmmcheck.internal.standin.logging;

import dev.jmmcheck.internal.runtime.hooks.LoggingHooks;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A logger that only turns its arguments into text, if its level is on. */
abstract class FacadeLogger extends Facade {
  final String name;
  private final boolean log4j;

  /** Whether its patterns are those of {@code String.format}. */
  private final boolean formats;

  static final class OfSlf4j extends FacadeLogger {
    OfSlf4j(String name) {
      super(name, false, false);
    }
  }

  static final class OfLog4j extends FacadeLogger {
    OfLog4j(String name, boolean formats) {
      super(name, true, formats);
    }
  }

  private FacadeLogger(String name, boolean log4j, boolean formats) {
    this.name = name;
    this.log4j = log4j;
    this.formats = formats;
  }

  static Object ofSlf4j(String name) {
    return LoggingHooks.oneLogger("slf4j", name, new OfSlf4j(name));
  }

  static Object ofLog4j(String name, boolean formats) {
    return LoggingHooks.oneLogger(formats ? "printf" : "log4j", name, new OfLog4j(name, formats));
  }

  @Override
  final @Nullable Object call(String method, String types, @Nullable Object[] arguments)
      throws Throwable {
    int afterLevel = types.indexOf('L') + 1;
    String given = afterLevel == 0 ? null : String.valueOf(arguments[afterLevel - 1]);
    switch (method) {
      case "trace", "debug", "info", "warn", "error", "fatal" ->
          log(upperCase(method), types, arguments, 0, false);
      case "log", "logIfEnabled", "logMessage", "printf" ->
          log(String.valueOf(given), types, arguments, afterLevel, method.equals("printf"));
      case "catching", "throwing" -> {
        Object thrown = arguments[afterLevel];
        log(given == null ? "ERROR" : given, "ST", new Object[] {method, thrown}, 0, false);
        return thrown;
      }
      case "entry", "traceEntry", "exit", "traceExit" -> {
        return logFlow(method, types, arguments);
      }
      default -> {
        return query(method, given);
      }
    }
    return null;
  }

  /** The message that a call's arguments make, from an index on. */
  final LogMessage message(String types, @Nullable Object[] arguments, int from, boolean printf)
      throws Throwable {
    return LogMessage.of(types, arguments, from, log4j, formats || printf);
  }

  @Override
  public final String toString() {
    return name;
  }

  private @Nullable Object query(String method, @Nullable String given) throws Throwable {
    if (method.startsWith("is")) {
      return isEnabled(
          given != null ? given : upperCase(method.substring(2).replace("Enabled", "")));
    } else if (method.startsWith("at")) {
      String level = given != null ? given : upperCase(method.substring(2));
      return new FacadeLogBuilder(this, isEnabled(level) ? level : null, null);
    }
    return switch (method) {
      case "getName" -> name;
      case "getMessageFactory" -> {
        String kind = formats ? "StringFormatter" : "Parameterized";
        yield type("org.apache.logging.log4j.message." + kind + "MessageFactory")
            .getField("INSTANCE")
            .get(null);
      }
      case "always" -> new FacadeLogBuilder(this, "OFF", null);
      case "getLevel" -> type("org.apache.logging.log4j.Level").getField(lowestLevel()).get(null);
      default -> throw unknown();
    };
  }

  private String lowestLevel() {
    for (String level : List.of("TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL")) {
      if (isEnabled(level)) {
        return level;
      }
    }
    return "OFF";
  }

  /** An exit returns its result. An entry returns null, as it does if the level is off. */
  private @Nullable Object logFlow(String method, String types, @Nullable Object[] arguments)
      throws Throwable {
    boolean exits = method.endsWith("xit");
    if (isEnabled("TRACE")) {
      String pattern = exits ? "Exit" : "Enter";
      LogMessage.ofAll(pattern, types, arguments).write(name, "TRACE");
    }
    return exits && arguments.length > 0 ? arguments[arguments.length - 1] : null;
  }

  private void log(
      String level, String types, @Nullable Object[] arguments, int from, boolean printf)
      throws Throwable {
    if (isEnabled(level)) {
      message(types, arguments, from, printf).write(name, level);
    }
  }

  private boolean isEnabled(String level) {
    return LoggingHooks.isEnabled(log4j, name, level);
  }

  private static String upperCase(String level) {
    return level.toUpperCase(Locale.ROOT);
  }
}
