package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lets a try that takes a {@code ReentrantLock} and gives it back count as no change.
 *
 * <p><b>Skips:</b> further rounds of a loop that polls under such a lock; see {@link Retries}.
 *
 * <p><b>Sound because:</b> a thread that waits for the lock cannot tell that it was held for a
 * while.
 *
 * <p><b>Guard:</b> {@code tryLock} and {@code isLocked} can. If a thread acts on having seen the
 * lock held, the search starts again with the holder <em>watched</em>: for it, taking a lock is a
 * change.
 */
public final class TransientLocks {
  private final RunState run;
  private final RunPhase phase;
  private final Set<Long> watched = new HashSet<>();
  private final List<Miss> misses = new ArrayList<>();

  /** An event that has found a lock held by a thread that is not watched. */
  private record Miss(ScenarioThread thread, int position, long holder) {}

  public TransientLocks(RunState run, RunPhase phase) {
    this.run = run;
    this.phase = phase;
  }

  public void reset() {
    misses.clear();
  }

  public boolean isWatched(ScenarioThread thread) {
    return !watched.isEmpty() && watched.contains(roleOf(thread));
  }

  /**
   * The refinement that the run which has just ended calls for, if anything. Seeing a lock held is
   * of no consequence in a failed try, so two threads that back off from each other just wait.
   */
  public @Nullable Runnable refinement() {
    for (Miss miss : misses) {
      ScenarioThread thread = miss.thread;
      if (thread.state != ScenarioThread.State.WAITING
          || miss.position < thread.tryStart
          || thread.threadState().lastLockPosition > miss.position + 1) {
        return () -> watched.add(miss.holder);
      }
    }
    return null;
  }

  /** Forgets what the thread saw in the try that it has taken back. */
  @SuppressWarnings("ReferenceEquality")
  public void retract(ScenarioThread self) {
    if (!misses.isEmpty()) {
      misses.removeIf(miss -> miss.thread == self && miss.position >= self.position);
    }
  }

  /** Is called when the thread's last event has found a lock held. */
  public void noteMiss() {
    Graph graph = run.graph();
    ScenarioThread self = run.current();
    int source =
        run.script().isSearch() && !phase.isAlone() ? graph.source(self.lastEvent) : Graph.NONE;
    ScenarioThread holder = source == Graph.NONE ? null : run.thread(graph.thread(source));
    if (holder != null && !isWatched(holder)) {
      misses.add(new Miss(self, self.position - 1, roleOf(holder)));
    }
  }

  /** The same for a thread in every execution, and for all copies of one. */
  private static long roleOf(ScenarioThread thread) {
    if (thread.twin != null) {
      return roleOf(thread.twin);
    }
    return thread.parent == null ? 0 : 1_009 * roleOf(thread.parent) + thread.rank + 1;
  }
}
