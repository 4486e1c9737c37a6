package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.link.Traits;
import java.util.Arrays;
import java.util.List;
import java.util.logging.ConsoleHandler;
import java.util.logging.Filter;
import java.util.logging.Formatter;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * What the engine asks of {@code java.util.logging}. Only a scenario that logs needs that module.
 */
final class Logging {
  private Logging() {}

  /** Whether a call of a logger's method, with the logger first, will publish its message. */
  static boolean publishes(@Nullable Object[] arguments) {
    if (arguments.length < 2 || !(arguments[0] instanceof Logger logger)) {
      return true;
    }
    Level level =
        arguments[1] instanceof LogRecord record
            ? record.getLevel()
            : arguments[1] instanceof Level given ? given : Level.FINER;
    return logger.isLoggable(level);
  }

  /** Whether a message of this logger reaches a handler of the scenario's, or else of the JDK's. */
  static boolean reachesHandler(@Nullable Object receiver, boolean rewritten) {
    if (!(receiver instanceof Logger first)) {
      return !rewritten;
    }
    for (Logger logger = first;
        logger != null;
        logger = logger.getUseParentHandlers() ? logger.getParent() : null) {
      if (Arrays.stream(logger.getHandlers())
          .anyMatch(each -> Program.hasDefined(each.getClass()) == rewritten)) {
        return true;
      }
    }
    return false;
  }

  /** The parameters that a record holds, or null if the argument is no record. */
  static @Nullable Object @Nullable [] parametersOf(@Nullable Object argument) {
    return argument instanceof LogRecord record ? record.getParameters() : null;
  }

  /**
   * Whether a logger's call of this handler does nothing out of sight: it is the scenario's own
   * code, or prints on the JVM's own standard error.
   */
  static boolean isVisibleHandler(Traits handler, boolean errIsStandard) {
    return handler.foreignType == Handler.class
        || (handler.type == ConsoleHandler.class && errIsStandard);
  }

  /** Returns what gives a logger or a handler its present settings again. */
  static Runnable restorerOf(@Nullable Object object) {
    if (object == null || Program.hasDefined(object.getClass())) {
      // The scenario's own objects end with the execution.
      return () -> {};
    } else if (object instanceof Handler handler) {
      Level level = handler.getLevel();
      Filter filter = handler.getFilter();
      Formatter formatter = handler.getFormatter();
      return () -> {
        handler.setLevel(level);
        handler.setFilter(filter);
        if (formatter != null) {
          handler.setFormatter(formatter);
        }
      };
    }
    var logger = (Logger) object;
    Level level = logger.getLevel();
    Filter filter = logger.getFilter();
    boolean usesParent = logger.getUseParentHandlers();
    Logger parent = logger.getParent();
    List<Handler> handlers = List.of(logger.getHandlers());
    return () -> {
      Arrays.stream(logger.getHandlers()).forEach(logger::removeHandler);
      handlers.forEach(logger::addHandler);
      if (parent != null) {
        logger.setParent(parent);
      }
      logger.setLevel(level);
      logger.setFilter(filter);
      logger.setUseParentHandlers(usesParent);
    };
  }
}
