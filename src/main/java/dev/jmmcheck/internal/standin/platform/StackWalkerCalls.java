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
}
