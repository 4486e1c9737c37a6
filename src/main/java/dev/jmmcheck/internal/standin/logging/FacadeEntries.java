package dev.jmmcheck.internal.standin.logging;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.runtime.hooks.LoggingHooks;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The static methods of the facades. Each takes what {@link Facade#call} does. */
public final class FacadeEntries {
  private FacadeEntries() {}

  static final class Slf4jFactory extends Facade {
    @Override
    Object call(String method, String types, @Nullable Object[] arguments) {
      return FacadeLogger.ofSlf4j(nameOf(Objects.requireNonNull(arguments[0])));
    }
  }

  static final class Slf4jContext extends Facade {
    @Override
    @Nullable Object call(String method, String types, @Nullable Object[] arguments) {
      return DiagnosticContext.call(method, arguments);
    }
  }

  static final class Log4jFactory extends Facade {
    @Override
    Object call(String method, String types, @Nullable Object[] arguments) {
      if (!method.equals("getLogger")) {
        throw unknown();
      }
      return log4jLogger(types, arguments, false);
    }

    /** There is one context, and adapters keep their loggers by it. */
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Log4jFactory;
    }

    @Override
    public int hashCode() {
      return 1;
    }
  }

  static final class Log4jContexts extends Facade {
    @Override
    Object call(String method, String types, @Nullable Object[] arguments) {
      return switch (method) {
        case "getContext" -> new Log4jFactory();
        case "isClassLoaderDependent" -> false;
        default -> throw unknown();
      };
    }
  }

  public static Object ofLoggerFactory(String method, String types, @Nullable Object[] arguments)
      throws ReflectiveOperationException {
    return switch (method) {
      case "getLogger" -> FacadeLogger.ofSlf4j(nameOf(Objects.requireNonNull(arguments[0])));
      // Libraries test for this class, and then log in another way.
      case "getILoggerFactory" ->
          LoggingHooks.hasNoBinding()
              ? Facade.type("org.slf4j.helpers.NOPLoggerFactory").getConstructor().newInstance()
              : new Slf4jFactory();
      default -> throw Facade.unknown();
    };
  }

  public static @Nullable Object ofMDC(String method, String types, @Nullable Object[] arguments) {
    if (types.startsWith("S") && arguments[0] == null) {
      throw new IllegalArgumentException("the key is null");
    }
    return method.equals("getMDCAdapter")
        ? new Slf4jContext()
        : DiagnosticContext.call(method, arguments);
  }

  public static @Nullable Object ofLogManager(
      String method, String types, @Nullable Object[] arguments) {
    return switch (method) {
      case "getLogger" -> log4jLogger(types, arguments, false);
      case "getFormatterLogger" -> log4jLogger(types, arguments, true);
      case "getRootLogger" -> FacadeLogger.ofLog4j("", false);
      case "getContext" -> new Log4jFactory();
      case "getFactory" -> new Log4jContexts();
      case "shutdown" -> null;
      default -> throw Facade.unknown();
    };
  }

  public static @Nullable Object ofThreadContext(
      String method, String types, @Nullable Object[] arguments) {
    return method.equals("init") ? null : DiagnosticContext.call(method, arguments);
  }

  private static Object log4jLogger(String types, @Nullable Object[] arguments, boolean formats) {
    int factory = types.indexOf('F');
    if (factory >= 0 && arguments[factory] != null) {
      throw Facade.unknown();
    }
    Object named = arguments.length == 0 ? null : arguments[0];
    String name = named == null ? LoggingHooks.callerName() : nameOf(named);
    if (named instanceof Class<?> type && type.isMemberClass()) {
      name = name.replace('$', '.');
    }
    return FacadeLogger.ofLog4j(name, formats);
  }

  private static String nameOf(Object named) {
    return named instanceof String name
        ? name
        : Intrinsics.originalName(named instanceof Class<?> type ? type : named.getClass());
  }
}
