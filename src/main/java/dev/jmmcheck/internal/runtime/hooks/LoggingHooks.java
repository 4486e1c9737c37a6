package dev.jmmcheck.internal.runtime.hooks;

import dev.jmmcheck.internal.runtime.foreign.LogLine;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.trace.SourceLine;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the logging facades and their stand-ins ask of {@code LoggingFacades}. */
public final class LoggingHooks {
  private LoggingHooks() {}

  public static boolean standsIn() {
    return Hooks.execution().logging.standsIn();
  }

  /** Starts the search again without the stand-ins, unless that has been done. */
  public static void requireRealCode() {
    Hooks.execution().logging.requireRealCode();
  }

  public static boolean isEnabled(boolean log4j, String logger, String level) {
    return Hooks.execution().logging.isEnabled(log4j, logger, level);
  }

  /** The one logger of a kind and a name, which is the one offered if there is none yet. */
  public static Object oneLogger(String kind, String name, Object offered) {
    Execution execution = Hooks.execution();
    execution.allocations.backdate(offered, name.hashCode() >>> 1);
    return execution.logging.oneLogger(kind, name, offered);
  }

  public static boolean hasNoBinding() {
    return Hooks.execution().logging.hasNoBinding();
  }

  /** The class that has asked Log4j for a logger. */
  public static String callerName() {
    return SourceLines.ofUser(new Throwable().getStackTrace()).stream()
        .map(SourceLine::className)
        .filter(name -> !name.equals("org.apache.logging.log4j.LogManager"))
        .findFirst()
        .orElse("");
  }

  /** Says which diagnostic context the thread's lines have from now on. */
  public static void setContext(Map<String, String> context) {
    Execution execution = Hooks.execution();
    if (execution.logging.keepsLines()) {
      execution.run.current().threadState().logContext = new HashMap<>(context);
    }
  }

  public static void log(
      boolean log4j,
      String logger,
      String level,
      String pattern,
      String[] arguments,
      @Nullable Throwable thrown) {
    Execution execution = Hooks.execution();
    if (execution.logging.keepsLines()) {
      ScenarioThread self = execution.run.current();
      Map<String, String> context =
          self.threadState == null ? Map.of() : self.threadState.logContext;
      execution.logging.keep(
          new LogLine(
              log4j,
              logger,
              level,
              pattern,
              List.of(arguments),
              thrown,
              self.displayName(),
              context));
    }
  }
}
