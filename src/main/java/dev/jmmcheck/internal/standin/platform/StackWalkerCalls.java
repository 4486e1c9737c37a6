package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.lang.StackWalker.StackFrame;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Walks the frames of the current thread of the scenario. The real stack also has the engine's and
 * other threads', and the real walk would call the scenario from inside the JVM.
 */
public final class StackWalkerCalls {
  private StackWalkerCalls() {}

  public static <T> T walk(
      StackWalker walker, Function<? super Stream<StackFrame>, ? extends T> function) {
    return function.apply(Arrays.stream(Intrinsics.framesOf(walker)));
  }

  public static void forEach(StackWalker walker, Consumer<? super StackFrame> action) {
    for (StackFrame frame : Intrinsics.framesOf(walker)) {
      action.accept(frame);
    }
  }

  /** The JVM's answer could be the class of a resumable copy, or one of the engine's. */
  public static Class<?> getCallerClass(StackWalker walker) {
    StackFrame[] frames = Intrinsics.framesOf(walker);
    boolean isOwnFrame = true;
    // The last frame is in the place of Thread.run.
    for (int i = 0; i < frames.length - 1; i++) {
      Class<?> type = frames[i].getDeclaringClass();
      if (!type.isHidden()) {
        if (!isOwnFrame) {
          return type;
        }
        isOwnFrame = false;
      }
    }
    return Thread.class;
  }
}
