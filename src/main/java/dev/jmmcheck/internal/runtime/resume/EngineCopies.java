package dev.jmmcheck.internal.runtime.resume;

import org.jspecify.annotations.Nullable;

/**
 * The copies of the engine's methods. All workers and checks of a JVM share them, so that they are
 * compiled once. They know no program, and call one through its {@link Entries}.
 */
final class EngineCopies {
  private static final ClassCode CODE = new ClassCode(null);
  private static final CallGraph CALLS = new CallGraph();
  private static volatile @Nullable Copies latest;
  private static boolean isOutdated;

  private EngineCopies() {}

  static @Nullable Copies latest() {
    return latest;
  }

  /** The latest copies, which are made anew unless they make all these calls of the engine's. */
  static synchronized Copies covering(CallGraph seen) {
    Copies copies = latest;
    for (MethodRef caller : seen.callers()) {
      for (MethodRef callee : seen.calleesOf(caller)) {
        if (caller.isOfEngine() && CALLS.add(caller, callee)) {
          isOutdated |= copies == null || !copies.links(caller, callee);
        }
      }
    }
    if (copies == null || isOutdated) {
      copies = Copies.ofEngine(CALLS, CODE);
      latest = copies;
      isOutdated = false;
    }
    return copies;
  }
}
