package dev.jmmcheck.internal.rewrite.classes;

import java.util.List;
import java.util.Map;
import java.util.Set;

/** The classes of SLF4J, Logback and Log4j 2 that the engine knows. Names are internal. */
public final class LoggingClasses {
  public static final String STAND_INS = Names.STAND_INS + "logging/";
  public static final String MARKER_FACTORY = "org/slf4j/MarkerFactory";
  public static final String THREAD_CONTEXT = "org/apache/logging/log4j/ThreadContext";

  /** The classes whose static methods lead into a logging library. */
  public static final Set<String> ENTRIES =
      Set.of(
          "org/slf4j/LoggerFactory",
          "org/slf4j/MDC",
          "org/apache/logging/log4j/LogManager",
          THREAD_CONTEXT);

  /** Each stand-in with the interface that it is given as it loads. */
  public static final Map<String, String> INTERFACES =
      Map.of(
          STAND_INS + "FacadeLogger$OfSlf4j",
          "org/slf4j/Logger",
          STAND_INS + "FacadeLogger$OfLog4j",
          "org/apache/logging/log4j/spi/ExtendedLogger",
          STAND_INS + "FacadeLogBuilder",
          "org/apache/logging/log4j/LogBuilder",
          STAND_INS + "FacadeEntries$Slf4jFactory",
          "org/slf4j/ILoggerFactory",
          STAND_INS + "FacadeEntries$Slf4jContext",
          "org/slf4j/spi/MDCAdapter",
          STAND_INS + "FacadeEntries$Log4jFactory",
          "org/apache/logging/log4j/spi/LoggerContext",
          STAND_INS + "FacadeEntries$Log4jContexts",
          "org/apache/logging/log4j/spi/LoggerContextFactory");

  private static final List<String> BACK_ENDS =
      List.of(
          "ch/qos/logback/",
          "org/apache/logging/log4j/core/",
          "org/apache/logging/log4j/simple/",
          "org/apache/logging/slf4j/",
          "org/slf4j/impl/",
          "org/slf4j/simple/");

  private LoggingClasses() {}

  /** Whether a class is one of those behind a facade. */
  public static boolean isBackEnd(String name) {
    return BACK_ENDS.stream().anyMatch(name::startsWith);
  }

  /** Whether only the libraries' own code can have used the field that a trace calls so. */
  public static boolean isUsedOnlyByRealCode(String field) {
    int dot = field.lastIndexOf('.');
    String owner = field.substring(0, Math.max(dot, 0)).replace('.', '/');
    return isBackEnd(owner) || (ENTRIES.contains(owner) && !field.endsWith("<clinit>"));
  }
}
