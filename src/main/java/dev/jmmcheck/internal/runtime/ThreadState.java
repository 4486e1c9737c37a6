package dev.jmmcheck.internal.runtime;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What stand-ins keep for one thread in one execution. Most threads never need it. */
final class ThreadState {
  /** What runs when the thread has ended normally. */
  @Nullable Runnable atEnd;

  int threadsMade;
  boolean wokeSpuriously;

  /** See {@link Time}. */
  final List<Time.Moment> moments = new ArrayList<>();

  long clockStep;
  int clockTick;
  int idleRounds;
  int skipTick;

  /** The monitor that a timed-out wait has last left and entered again, and the tick then. */
  @Nullable Object polledMonitor;

  int polledTick;

  /** See {@link Attempts}. */
  Attempts.@Nullable Call attempt;

  int lastLockPosition;

  /** What the foreign object that is being made has been given to work on. */
  @Nullable Object wrapped;

  private final List<Hold> holds = new ArrayList<>();

  /** A lock of {@code java.util.concurrent}, and the tick at which the thread took it. */
  private record Hold(Object lock, int tick) {}

  void take(Object lock, int tick) {
    holds.add(new Hold(lock, tick));
  }

  /** Whether the thread is known to hold the lock. */
  @SuppressWarnings("ReferenceEquality")
  boolean holds(Object lock) {
    return holds.stream().anyMatch(hold -> hold.lock == lock);
  }

  /** Like a change to an object, an unlock counts only for the loops that began after its lock. */
  @SuppressWarnings("ReferenceEquality")
  void giveBack(Object lock, Strand self) {
    for (int i = holds.size() - 1; i >= 0; i--) {
      if (holds.get(i).lock == lock) {
        self.changes.add(holds.remove(i).tick, self.tick);
        return;
      }
    }
  }

  boolean holdsLockTakenSince(int tick) {
    return !holds.isEmpty() && holds.get(holds.size() - 1).tick >= tick;
  }
}
