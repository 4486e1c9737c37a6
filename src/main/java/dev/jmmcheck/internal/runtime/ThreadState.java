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

  /** The monitor that a timed-out wait has last left and entered again, and the tick then. */
  @Nullable Object polledMonitor;

  int polledTick;

  /** See {@link Attempts}. */
  Attempts.@Nullable Call attempt;

  final List<Attempts.Call> heldLocks = new ArrayList<>();
}
