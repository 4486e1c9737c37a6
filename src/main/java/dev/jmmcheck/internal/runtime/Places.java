package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.rewrite.Names;
import dev.jmmcheck.internal.rewrite.Origin;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.trace.SourceLine;
import java.lang.StackWalker.StackFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the lines of the user's own code behind sites, stacks and throwables. */
final class Places {
  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private Places() {}

  /** The site that the current thread is at or, if that is in a library, the user's call. */
  static SourceLine of(LinkedSite site) {
    SourceLine own = site.site.source();
    if (site.site.origin() == Origin.USER) {
      return own;
    }
    return STACK.walk(
        frames ->
            frames
                .filter(Places::isUsers)
                .findFirst()
                .map(frame -> lineOf(frame.toStackTraceElement()))
                .orElse(own));
  }

  /** The frame that the user's innermost one has called, if there is one. */
  static @Nullable StackFrame calledByUser() {
    return STACK.walk(
        frames ->
            frames
                .takeWhile(frame -> !isUsers(frame))
                .reduce((inner, outer) -> outer)
                .orElse(null));
  }

  /** The user's frames of one thread of the scenario, innermost first. */
  static List<SourceLine> ofUser(StackTraceElement[] frames) {
    List<SourceLine> lines = new ArrayList<>();
    for (StackTraceElement frame : frames) {
      // Below this lies whichever thread lent its stack.
      if (frame.getClassName().equals(Execution.class.getName())
          && frame.getMethodName().equals("runThread")) {
        break;
      }
      if (Program.NAME.equals(frame.getClassLoaderName())
          && Names.origin(frame.getClassName()) == Origin.USER
          && !frame.getClassName().contains("/")
          && !frame.getMethodName().startsWith("lambda$reference$")) {
        lines.add(lineOf(frame));
      }
    }
    return lines;
  }

  /** The program whose code has called a hook, for when the thread does not tell. */
  static @Nullable Program callingProgram() {
    return STACK.walk(
        frames ->
            frames
                .map(frame -> frame.getDeclaringClass().getClassLoader())
                .filter(Program.class::isInstance)
                .map(Program.class::cast)
                .findFirst()
                .orElse(null));
  }

  private static boolean isUsers(StackFrame frame) {
    return frame.getDeclaringClass().getClassLoader() instanceof Program
        && Names.origin(frame.getClassName()) == Origin.USER;
  }

  private static SourceLine lineOf(StackTraceElement frame) {
    return new SourceLine(
        frame.getClassName(),
        frame.getMethodName().replace(Names.INITIALIZER, "<clinit>"),
        Objects.requireNonNullElse(frame.getFileName(), frame.getClassName()),
        Math.max(frame.getLineNumber(), 0));
  }
}
