package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.standin.time.SystemCalls;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Takes the place of {@code LockSupport}. Blockers are only for debuggers, and are not kept. */
public final class StandInLockSupport {
  private StandInLockSupport() {}

  public static void unpark(@Nullable StandInThread thread) {
    if (thread != null) {
      thread.unpark();
    }
  }

  public static void park() {
    parkNanos(Timeouts.FOREVER);
  }

  public static void park(@Nullable Object blocker) {
    park();
  }

  public static void parkNanos(long nanos) {
    if (nanos > 0) {
      StandInThread.currentThread().park(nanos);
    }
  }

  public static void parkNanos(@Nullable Object blocker, long nanos) {
    parkNanos(nanos);
  }

  public static void parkUntil(long deadline) {
    long millis = Math.max(deadline, 0) - SystemCalls.currentTimeMillis();
    StandInThread.currentThread().park(TimeUnit.MILLISECONDS.toNanos(millis));
  }

  public static void parkUntil(@Nullable Object blocker, long deadline) {
    parkUntil(deadline);
  }

  public static void setCurrentBlocker(@Nullable Object blocker) {}

  public static long getThreadId(StandInThread thread) {
    return thread.threadId();
  }
}
