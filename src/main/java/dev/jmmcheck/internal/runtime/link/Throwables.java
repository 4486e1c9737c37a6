package dev.jmmcheck.internal.runtime.link;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.runtime.jvm.DirectBufferGuard;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.SourceLine;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells a scenario's own throwables from the engine's, and takes them out of their execution. */
public final class Throwables {
  private static final int MAX_CAUSES = 8;

  /** These throw nothing on behalf of the scenario. */
  private static final List<String> CORE_PACKAGES =
      List.of(
          "dev.jmmcheck.internal.graph.",
          "dev.jmmcheck.internal.model.",
          "dev.jmmcheck.internal.search.",
          SourceLines.ENGINE_PACKAGE + "interpreter.",
          SourceLines.ENGINE_PACKAGE + "foreign.",
          "dev.jmmcheck.internal.rewrite.",
          SourceLines.ENGINE_PACKAGE + "heap.",
          SourceLines.ENGINE_PACKAGE + "threads.",
          SourceLines.ENGINE_PACKAGE + "reduction.");

  /** Stands for a throwable whose own methods can only run inside an execution. */
  private static final class Detached extends Throwable {
    private static final long serialVersionUID = 1L;

    Detached(String description, @Nullable Throwable cause) {
      super(description, cause);
    }

    @Override
    @SuppressWarnings("OverrideThrowableToString") // The message starts with the real class.
    public String toString() {
      return String.valueOf(getMessage());
    }
  }

  private Throwables() {}

  /** A refusal or a fault of the engine's, if that is what the scenario was about to handle. */
  public static @Nullable Throwable troubleBehind(Throwable thrown) {
    Throwable link = thrown;
    // Reflection wraps what it meets. The scenario's own throwables have passed here unwrapped.
    for (int depth = 0; link != null && depth < MAX_CAUSES && !isScenarios(link); depth++) {
      Throwable trouble = troubleIn(link);
      if (trouble != null) {
        return trouble;
      }
      link = link.getCause();
    }
    return null;
  }

  private static @Nullable Throwable troubleIn(Throwable thrown) {
    if (thrown instanceof Refusal) {
      return thrown;
    }
    if (DirectBufferGuard.hasThrown(thrown)) {
      return new Refusal(
          "a direct buffer cannot be checked in code that cannot be seen into"
              + near(thrown)
              + ". Give that code a heap buffer or an array",
          thrown);
    }
    if (thrown instanceof VerifyError
        || thrown instanceof ClassFormatError
        || failsToLinkToSubstitute(thrown)) {
      return new Refusal("a class cannot be loaded once it is rewritten: " + thrown, thrown);
    }
    return thrown instanceof RuntimeException && isThrownByCore(thrown) ? thrown : null;
  }

  private static boolean failsToLinkToSubstitute(Throwable thrown) {
    if (!(thrown instanceof IncompatibleClassChangeError)
        && thrown.getClass() != LinkageError.class) {
      return false;
    }
    return Names.isSubstituteNamedIn(String.valueOf(thrown.getMessage()));
  }

  /** Looks past the JDK's frames, as in a failed {@code requireNonNull}. */
  private static boolean isThrownByCore(Throwable thrown) {
    for (StackTraceElement frame : thrown.getStackTrace()) {
      // What the interpreter calls by reflection throws for the scenario.
      if (Program.NAME.equals(frame.getClassLoaderName())
          || SourceLines.isReflection(frame.getClassName())) {
        return false;
      }
      if (!"java.base".equals(frame.getModuleName())) {
        return CORE_PACKAGES.stream().anyMatch(frame.getClassName()::startsWith);
      }
    }
    return false;
  }

  private static boolean isScenarios(Throwable thrown) {
    return thrown.getClass().getClassLoader() instanceof Program;
  }

  /** Why an uncaught throwable says nothing of the scenario but that it cannot run here, if so. */
  public static @Nullable Refusal asRefusal(Throwable thrown) {
    boolean missing =
        thrown instanceof IncompatibleClassChangeError
            || (thrown instanceof NoClassDefFoundError
                && thrown.getCause() instanceof ClassNotFoundException);
    return missing
        ? new Refusal("the class path does not fit the scenario: " + thrown + near(thrown), thrown)
        : null;
  }

  public static String describeExhaustion(Throwable thrown) {
    return thrown instanceof StackOverflowError
        ? "the stack overflowed" + near(thrown)
        : "the JVM ran out of memory";
  }

  /** Must be called while the scenario's code can run, since it may override {@code getMessage}. */
  public static Throwable detach(Throwable thrown) {
    return detach(thrown, 0);
  }

  /** The throwable's class and message, and those of its causes. */
  public static String describe(Throwable detached) {
    var text = new StringBuilder(detached.toString());
    Throwable cause = detached.getCause();
    for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++) {
      text.append("\ncaused by ").append(cause);
      cause = cause.getCause();
    }
    return text.toString();
  }

  /** Throws any throwable, though it is not declared. */
  @SuppressWarnings("unchecked")
  public static <T extends Throwable> Error rethrow(Throwable thrown) throws T {
    throw (T) thrown;
  }

  private static Throwable detach(Throwable thrown, int depth) {
    Throwable cause = depth < MAX_CAUSES ? thrown.getCause() : null;
    Throwable detachedCause = cause == null ? null : detach(cause, depth + 1);
    if (!isScenarios(thrown)
        && !(detachedCause instanceof Detached)
        && thrown.getSuppressed().length == 0) {
      thrown.setStackTrace(SourceLines.withoutEngine(thrown.getStackTrace()));
      return thrown;
    }
    String name = thrown.getClass().getName();
    var copy = new Detached(thrown.toString().replace(name, Names.original(name)), detachedCause);
    copy.setStackTrace(SourceLines.withoutEngine(thrown.getStackTrace()));
    return copy;
  }

  private static String near(Throwable thrown) {
    List<SourceLine> lines = SourceLines.ofUser(thrown.getStackTrace());
    return lines.isEmpty() ? "" : " at " + lines.get(0);
  }
}
