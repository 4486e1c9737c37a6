package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.time.SystemCalls;

/** The methods of {@code Runtime}, as the user's code gets them. No shutdown hook is ever run. */
public final class RuntimeCalls {
  private RuntimeCalls() {}

  public static void gc(Runtime runtime) {
    SystemCalls.gc();
  }

  public static int availableProcessors(Runtime runtime) {
    Intrinsics.noteProcessors();
    return 2;
  }

  public static void addShutdownHook(Runtime runtime, StandInThread hook) {
    Intrinsics.noteShutdownHook();
    if (!StandInThread.setShutdownHook(hook, true)) {
      throw new IllegalArgumentException("the hook is registered already");
    }
  }

  public static boolean removeShutdownHook(Runtime runtime, StandInThread hook) {
    return StandInThread.setShutdownHook(hook, false);
  }
}
