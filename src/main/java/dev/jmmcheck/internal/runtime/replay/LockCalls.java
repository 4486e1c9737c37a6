package dev.jmmcheck.internal.runtime.replay;

import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import java.lang.StackWalker.StackFrame;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Names what happens inside one of the JDK's locks after the call that the user has made. */
final class LockCalls {
  private static final String LOCKS = "java.util.concurrent.locks.";
  private static final Set<String> OTHERS =
      Set.of(
          "java.util.concurrent.Semaphore",
          "java.util.concurrent.CountDownLatch",
          "java.util.concurrent.Exchanger");

  private LockCalls() {}

  /** The call of a lock's method that the current thread is in, or null if it is in none. */
  static @Nullable String current() {
    StackFrame frame = SourceLines.calledByUser();
    if (frame == null) {
      return null;
    }
    String type = Names.original(frame.getClassName());
    String method = frame.getMethodName();
    if (type.endsWith("$ReadLock") || type.endsWith("$WriteLock")) {
      return (type.endsWith("$ReadLock") ? "readLock." : "writeLock.") + method;
    }
    boolean waits = type.endsWith(".ObjectCalls") || type.endsWith(".WakeUpCalls");
    return waits || type.startsWith(LOCKS) || OTHERS.contains(type) ? method : null;
  }
}
