package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.memory.IntCell;
import org.jspecify.annotations.Nullable;

/** One wait of one thread, in a {@link ShortcutQueue} or a {@link QueuedCondition}. */
final class Waiter {
  final Thread thread = Thread.currentThread();
  final boolean shared;

  /** Whether a release or a signal has asked it to try for the lock. */
  final IntCell woken = new IntCell();

  /** How its wait for a signal has ended. */
  final IntCell outcome = new IntCell();

  // See SignalledWaiters.
  @Nullable Waiter ahead;
  volatile boolean served;

  Waiter(boolean shared) {
    this.shared = shared;
  }

  /** An immutable list of waiters, oldest first. The empty one is null. */
  record Line(Waiter first, @Nullable Line rest) {
    static Line with(@Nullable Line line, Waiter last) {
      return line == null ? new Line(last, null) : new Line(line.first, with(line.rest, last));
    }

    @SuppressWarnings("ReferenceEquality")
    static @Nullable Line without(@Nullable Line line, Waiter gone) {
      if (line == null) {
        return null;
      }
      return line.first == gone ? line.rest : new Line(line.first, without(line.rest, gone));
    }
  }
}
