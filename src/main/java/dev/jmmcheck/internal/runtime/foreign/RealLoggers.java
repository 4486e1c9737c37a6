package dev.jmmcheck.internal.runtime.foreign;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Calls the user's logging libraries as they are, outside any execution, by reflection. */
final class RealLoggers {
  private static final String LOG4J = "org.apache.logging.log4j.";

  /** While one thread starts SLF4J, another would get a logger that says yes to every level. */
  private static final ReentrantLock STARTING = new ReentrantLock();

  private final ClassLoader loader;

  RealLoggers(ClassLoader loader) {
    this.loader = loader;
  }

  /** Whether SLF4J has found nothing to log to, or null if it cannot be asked. */
  @Nullable Boolean hasNoBinding() {
    return ask(
        () ->
            type("org.slf4j.helpers.NOPLoggerFactory")
                .isInstance(
                    type("org.slf4j.LoggerFactory").getMethod("getILoggerFactory").invoke(null)));
  }

  /** Whether a logger has a level on, or null if it cannot be asked. */
  @Nullable Boolean isEnabled(boolean log4j, String logger, String level) {
    return ask(
        () -> {
          if (!log4j) {
            String name = level.charAt(0) + level.substring(1).toLowerCase(Locale.ROOT);
            return (Boolean)
                type("org.slf4j.Logger").getMethod("is" + name + "Enabled").invoke(slf4j(logger));
          }
          Object known = log4jLevel(level);
          // The real library has not heard of a level that the scenario has made.
          return known == null
              || (Boolean)
                  type(LOG4J + "Logger")
                      .getMethod("isEnabled", type(LOG4J + "Level"))
                      .invoke(log4j(logger), known);
        });
  }

  /** Logs a line on a thread of its name, which also keeps its context from any other. */
  void write(LogLine line) throws InterruptedException {
    var thread = new Thread(() -> ask(() -> writeHere(line)), line.thread());
    thread.start();
    thread.join();
  }

  private Boolean writeHere(LogLine line) throws ReflectiveOperationException {
    Class<?> context = type(line.log4j() ? LOG4J + "ThreadContext" : "org.slf4j.MDC");
    for (Map.Entry<String, String> entry : line.context().entrySet()) {
      context
          .getMethod("put", String.class, String.class)
          .invoke(null, entry.getKey(), entry.getValue());
    }
    List<Object> arguments = new ArrayList<>(line.arguments());
    if (line.thrown() != null) {
      arguments.add(line.thrown());
    }
    if (line.log4j()) {
      Object level = log4jLevel(line.level());
      type(LOG4J + "Logger")
          .getMethod("log", type(LOG4J + "Level"), String.class, Object[].class)
          .invoke(
              log4j(line.logger()),
              level == null ? log4jLevel("INFO") : level,
              line.pattern(),
              arguments.toArray());
    } else {
      type("org.slf4j.Logger")
          .getMethod(line.level().toLowerCase(Locale.ROOT), String.class, Object[].class)
          .invoke(slf4j(line.logger()), line.pattern(), arguments.toArray());
    }
    return true;
  }

  private Object slf4j(String logger) throws ReflectiveOperationException {
    return type("org.slf4j.LoggerFactory")
        .getMethod("getLogger", String.class)
        .invoke(null, logger);
  }

  private Object log4j(String logger) throws ReflectiveOperationException {
    Object context =
        type(LOG4J + "LogManager")
            .getMethod("getContext", ClassLoader.class, boolean.class)
            .invoke(null, loader, false);
    return type(LOG4J + "spi.LoggerContext")
        .getMethod("getLogger", String.class)
        .invoke(context, logger);
  }

  private @Nullable Object log4jLevel(String name) throws ReflectiveOperationException {
    return type(LOG4J + "Level").getMethod("getLevel", String.class).invoke(null, name);
  }

  private Class<?> type(String name) throws ClassNotFoundException {
    return Class.forName(name, true, loader);
  }

  private @Nullable Boolean ask(Callable<Boolean> question) {
    Thread self = Thread.currentThread();
    ClassLoader contextLoader = self.getContextClassLoader();
    try {
      // The supervisor takes a thread that waits without a time-out for one that is stuck.
      if (!STARTING.tryLock(1, TimeUnit.HOURS)) {
        return null;
      }
      try {
        self.setContextClassLoader(loader);
        return question.call();
      } finally {
        self.setContextClassLoader(contextLoader);
        STARTING.unlock();
      }
    } catch (InterruptedException e) {
      self.interrupt();
      return null;
    } catch (Exception | LinkageError e) {
      return null;
    }
  }
}
