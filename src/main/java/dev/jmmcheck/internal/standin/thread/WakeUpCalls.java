package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;

/**
 * The scenario's own calls that may wake up spuriously. Those inside the JDK never do, since its
 * loops would only hide that at a great cost in executions.
 */
@SuppressWarnings("WaitNotInLoop") // The loop is the caller's job.
public final class WakeUpCalls {
  private WakeUpCalls() {}

  public static void park() {
    parkNanos(Timeouts.FOREVER);
  }

  public static void park(@Nullable Object blocker) {
    park();
  }

  public static void parkNanos(long nanos) {
    if (Timeouts.isForever(nanos)) {
      FeatureHooks.notePark();
    }
    if (nanos > 0 && !Intrinsics.wakesSpuriously()) {
      StandInLockSupport.parkNanos(nanos);
    }
  }

  public static void parkNanos(@Nullable Object blocker, long nanos) {
    parkNanos(nanos);
  }

  public static void parkUntil(long deadline) {
    if (!Intrinsics.wakesSpuriously()) {
      StandInLockSupport.parkUntil(deadline);
    }
  }

  public static void parkUntil(@Nullable Object blocker, long deadline) {
    parkUntil(deadline);
  }

  public static void await(Condition condition) throws InterruptedException {
    if (Intrinsics.wakesSpuriously()) {
      condition.awaitNanos(0);
    } else {
      condition.await();
    }
  }

  public static void awaitUninterruptibly(Condition condition) {
    if (!Intrinsics.wakesSpuriously()) {
      condition.awaitUninterruptibly();
      return;
    }
    try {
      condition.awaitNanos(0);
    } catch (InterruptedException e) {
      StandInThread.currentThread().interrupt();
    }
  }
}
