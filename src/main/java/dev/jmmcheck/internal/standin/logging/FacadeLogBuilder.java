package dev.jmmcheck.internal.standin.logging;

import org.jspecify.annotations.Nullable;

/** Log4j's fluent builder. SLF4J's needs no stand-in, since it ends in a call of the logger. */
final class FacadeLogBuilder extends Facade {
  private final FacadeLogger logger;

  /** Null if the level is off. */
  private final @Nullable String level;

  private final @Nullable Throwable thrown;

  FacadeLogBuilder(FacadeLogger logger, @Nullable String level, @Nullable Throwable thrown) {
    this.logger = logger;
    this.level = level;
    this.thrown = thrown;
  }

  @Override
  @Nullable Object call(String method, String types, @Nullable Object[] arguments)
      throws Throwable {
    if (method.startsWith("with")) {
      return types.equals("T")
          ? new FacadeLogBuilder(logger, level, (Throwable) arguments[0])
          : this;
    }
    if (!method.equals("log")) {
      throw unknown();
    }
    if (level != null) {
      logger.message(types, arguments, 0, false).withCause(thrown).write(logger.name, level);
    }
    return null;
  }
}
