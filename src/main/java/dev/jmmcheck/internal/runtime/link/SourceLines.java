package dev.jmmcheck.internal.runtime.link;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.resume.CopiedFrames;
import dev.jmmcheck.internal.trace.SourceLine;
import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the lines of the user's own code behind sites, stacks and throwables. */
public final class SourceLines {
  static final String ENGINE_PACKAGE = "dev.jmmcheck.internal.runtime.";

  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private SourceLines() {}

  /** The site that the current thread is at or, if that is in a library, the user's call. */
  public static SourceLine of(LinkedSite site) {
    SourceLine own = site.site.source();
    if (site.site.origin() == Origin.USER) {
      return own;
    }
    return CopiedFrames.walk(
        STACK,
        frames ->
            frames
                .filter(SourceLines::isUsers)
                .findFirst()
                .map(frame -> lineOf(frame.toStackTraceElement()))
                .orElse(own));
  }

  /** Whether the method that has this site is on the stack. */
  public static boolean isInMethodOf(LinkedSite site) {
    SourceLine line = site.site.source();
    return CopiedFrames.walk(
        STACK,
        frames ->
            frames
                .filter(SourceLines::isUsers)
                .map(frame -> lineOf(frame.toStackTraceElement()))
                .anyMatch(
                    frame ->
                        frame.className().equals(line.className())
                            && frame.methodName().equals(line.methodName())));
  }

  /** The frame that the user's innermost one has called, if there is one. */
  public static @Nullable StackFrame calledByUser() {
    return CopiedFrames.walk(
        STACK,
        frames ->
            frames
                .takeWhile(frame -> !isUsers(frame))
                .reduce((inner, outer) -> outer)
                .orElse(null));
  }

  /** The innermost class of the user's on the stack that is not in this package, or else Object. */
  public static Class<?> callerOutside(String prefix) {
    return CopiedFrames.walk(
        STACK,
        frames ->
            frames
                .takeWhile(frame -> !isBottom(frame.getClassName(), frame.getMethodName()))
                .filter(SourceLines::isUsers)
                .<Class<?>>map(StackFrame::getDeclaringClass)
                .filter(type -> !type.getName().startsWith(prefix))
                .findFirst()
                .orElse(Object.class));
  }

  /** The innermost rewritten class on the stack that is no stand-in. */
  public static Class<?> callerOfStandIn() {
    return CopiedFrames.walk(
        STACK,
        frames ->
            frames
                .map(StackFrame::getDeclaringClass)
                .filter(type -> type.getClassLoader() instanceof Program)
                .filter(type -> !Names.isStandIn(type.getName()))
                .filter(type -> !type.getName().startsWith(Names.TRAMPOLINE))
                .findFirst()
                .orElseThrow());
  }

  /** The user's frames of one thread of the scenario, innermost first. */
  public static List<SourceLine> ofUser(StackTraceElement[] frames) {
    List<SourceLine> lines = new ArrayList<>();
    for (StackTraceElement frame : frames) {

      if (isBottom(frame.getClassName(), frame.getMethodName())) {
        break;
      }
      if (Program.NAME.equals(frame.getClassLoaderName())
          && Names.origin(frame.getClassName()) == Origin.USER
          && !frame.getClassName().contains("/")
          && !isProxy(frame.getClassName())
          && !frame.getMethodName().startsWith(Names.ADDED_METHOD)) {
        lines.add(lineOf(frame));
      }
    }
    return lines;
  }

  /** The program whose code has called a hook, for when the thread does not tell. */
  public static @Nullable Program callingProgram() {
    return CopiedFrames.walk(
        STACK,
        frames ->
            frames
                .map(frame -> frame.getDeclaringClass().getClassLoader())
                .filter(Program.class::isInstance)
                .map(Program.class::cast)
                .findFirst()
                .orElse(null));
  }

  /** Whether a frame is the first of a thread. Those below it belong to another thread. */
  public static boolean isBottom(String className, String methodName) {
    return methodName.equals("runThread") && className.startsWith(ENGINE_PACKAGE);
  }

  /** The frames that the JVM would show: none of the engine's, and none of another thread's. */
  public static StackTraceElement[] withoutEngine(StackTraceElement[] frames) {
    List<StackTraceElement> kept = new ArrayList<>();
    for (int i = 0;
        i < frames.length && !isBottom(frames[i].getClassName(), frames[i].getMethodName());
        i++) {
      String type = frames[i].getClassName();
      if (!type.startsWith("dev.jmmcheck.internal.")
          || Program.NAME.equals(frames[i].getClassLoaderName())) {
        kept.add(frames[i]);
      } else {
        // The engine calls by reflection.
        while (!kept.isEmpty() && isReflection(kept.get(kept.size() - 1).getClassName())) {
          kept.remove(kept.size() - 1);
        }
      }
    }
    return kept.toArray(new StackTraceElement[0]);
  }

  /**
   * The current thread's frames, without the engine's, the stand-ins', reflection's and proxies'.
   * The thread's first frame stays, in the place of {@code Thread.run}.
   */
  public static StackFrame[] framesOfThread(StackWalker walker) {
    List<StackFrame> kept = new ArrayList<>();
    for (StackFrame frame : CopiedFrames.walk(walker, Stream::toList)) {
      String type = frame.getClassName();
      if (isBottom(type, frame.getMethodName())) {
        kept.add(frame);
        break;
      } else if (!frame.getMethodName().startsWith(Names.ADDED_METHOD)
          && !isReflection(type)
          && !isProxy(type)
          && !type.startsWith("dev.jmmcheck.internal.")) {
        kept.add(frame);
      }
    }
    return kept.toArray(new StackFrame[0]);
  }

  private static boolean isProxy(String type) {
    return type.startsWith("$Proxy", type.lastIndexOf('.') + 1);
  }

  static boolean isReflection(String type) {
    return type.startsWith("jdk.internal.reflect.")
        || type.startsWith("java.lang.reflect.")
        || type.startsWith("java.lang.invoke.");
  }

  /** The rewritten class that has called a hook. */
  public static Class<?> callingClass() {
    return CopiedFrames.walk(
        STACK,
        frames ->
            frames
                .map(StackFrame::getDeclaringClass)
                .filter(Program::hasDefined)
                .filter(type -> !type.getName().startsWith(Names.TRAMPOLINE))
                .findFirst()
                .orElseThrow());
  }

  private static boolean isUsers(StackFrame frame) {
    return frame.getDeclaringClass().getClassLoader() instanceof Program
        && !Proxy.isProxyClass(frame.getDeclaringClass())
        && !(frame.getMethodName().startsWith(Names.ADDED_METHOD) && frame.getLineNumber() < 0)
        && Names.origin(frame.getClassName()) == Origin.USER;
  }

  private static SourceLine lineOf(StackTraceElement frame) {
    return new SourceLine(
        Names.original(frame.getClassName()),
        frame.getMethodName().replace(Names.INITIALIZER, "<clinit>"),
        Objects.requireNonNullElse(frame.getFileName(), frame.getClassName()),
        Math.max(frame.getLineNumber(), 0));
  }
}
