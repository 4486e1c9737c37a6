package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.memory.RefCell;
import org.jspecify.annotations.Nullable;

/**
 * The order that signals put on a fair lock. A waiter that has been signalled is in the lock's
 * queue, so it is served before those signalled after it, and before every thread that arrives
 * later. That is all that can be known of the queue: any other thread may not have arrived yet.
 */
final class SignalledWaiters {
  private final RefCell<@Nullable Waiter> lastSignalled = new RefCell<>();

  /** Is called under the lock. */
  void add(Waiter waiter) {
    waiter.ahead = lastSignalled.getVolatile();
    lastSignalled.setVolatile(waiter);
    waiter.woken.setVolatile(1);
  }

  /** The last of the waiters that a thread which arrives now has to wait for, if there is one. */
  @Nullable Waiter last() {
    return lastSignalled.getVolatile();
  }

  static void awaitTurn(Waiter waiter) {
    while (waiter.woken.getVolatile() == 0) {
      // The engine suspends the thread at the head of the loop.
    }
    awaitService(waiter.ahead, false);
  }

  /** Waits until that waiter has had the lock, or else for an interrupt. */
  static void awaitService(@Nullable Waiter waiter, boolean interruptible) {
    while (waiter != null
        && !waiter.served
        && !(interruptible && StandInThread.isCurrentInterrupted())) {
      Permits.park();
    }
  }
}
