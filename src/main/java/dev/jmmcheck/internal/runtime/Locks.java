package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.graph.Graph;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Monitors that stand for a {@code ReentrantLock}. Unlike {@code synchronized}, such a lock need
 * not be given back in the iteration that took it, and another thread can see that it is held.
 */
final class Locks {
  private final Execution execution;

  /** The threads that have been seen holding a lock. For them, taking one is a change. */
  private final Set<Long> watched = new HashSet<>();

  private final List<Strand> doubtful = new ArrayList<>();
  private final List<Miss> misses = new ArrayList<>();

  /** An event that has found a lock held by a thread that is not watched. */
  private record Miss(Strand strand, int position, long holder) {}

  Locks(Execution execution) {
    this.execution = execution;
  }

  /**
   * Takes the lock.
   *
   * @param interruptible whether the thread has just looked for an interrupt, which ends its wait
   */
  void lock(Object mutex, boolean interruptible) {
    int earlierReads = interruptible && execution.threadObjects.interrupts.tracked ? 1 : 0;
    execution.monitors.lock(mutex, execution.linker.engineSite("lock"), 1, earlierReads);
    taken(mutex);
  }

  boolean tryLock(Object mutex) {
    boolean taken = execution.monitors.tryLock(mutex, execution.linker.engineSite("tryLock"));
    if (taken) {
      taken(mutex);
    } else {
      noteMiss();
    }
    return taken;
  }

  boolean isLocked(Object mutex) {
    if (execution.monitors.holds(mutex) > 0) {
      return true;
    }
    boolean locked = execution.monitors.isHeld(mutex, execution.linker.engineSite("isLocked"));
    if (locked) {
      noteMiss();
    }
    return locked;
  }

  void unlock(Object mutex) {
    execution.current.threadState().giveBack(mutex, execution.current);
    execution.monitors.unlock(mutex, execution.linker.engineSite("unlock"), 1);
  }

  boolean isWatched(Strand strand) {
    return !watched.isEmpty() && watched.contains(roleOf(strand));
  }

  void reset() {
    misses.clear();
    doubtful.clear();
  }

  void doubtWait() {
    doubtful.add(execution.current);
  }

  /** What must be learnt instead of reporting that no thread can go on, if anything. */
  @Nullable Runnable lessonOfStandstill() {
    boolean inDoubt =
        !doubtful.isEmpty()
            && execution.script.isSearch()
            && doubtful.stream().anyMatch(strand -> strand.state == Strand.State.WAITING);
    return inDoubt ? () -> execution.threadObjects.queues.tracked = true : null;
  }

  /**
   * What must be learnt from the execution that has just ended, if anything. Seeing a lock held is
   * of no consequence in a failed try, so two threads that back off from each other just wait.
   */
  @Nullable Runnable lesson() {
    for (Miss miss : misses) {
      Strand strand = miss.strand;
      if (strand.state != Strand.State.WAITING
          || miss.position < strand.tryStart
          || strand.threadState().lastLockPosition > miss.position + 1) {
        return () -> watched.add(miss.holder);
      }
    }
    return null;
  }

  /** Forgets what the thread saw in the try that it has taken back. */
  @SuppressWarnings("ReferenceEquality")
  void retract(Strand self) {
    if (!misses.isEmpty()) {
      misses.removeIf(miss -> miss.strand == self && miss.position >= self.position);
    }
  }

  private void taken(Object mutex) {
    Strand self = execution.current;
    self.threadState().take(mutex, self.tick);
    self.threadState().lastLockPosition = self.position;
    if (isWatched(self)) {
      self.changedOldState();
    }
  }

  /** The thread's last event has read the holder's write, or else the main thread's setup. */
  private void noteMiss() {
    Graph graph = execution.graph;
    Strand self = execution.current;
    int source =
        execution.script.isSearch() && !execution.alone ? graph.source(self.lastEvent) : Graph.NONE;
    Strand holder = source == Graph.NONE ? null : execution.scheduler.strand(graph.thread(source));
    if (holder != null && !isWatched(holder)) {
      misses.add(new Miss(self, self.position - 1, roleOf(holder)));
    }
  }

  /** The same for a thread in every execution, and for all copies of one. */
  private static long roleOf(Strand strand) {
    if (strand.twin != null) {
      return roleOf(strand.twin);
    }
    return strand.parent == null ? 0 : 1_009 * roleOf(strand.parent) + strand.rank + 1;
  }
}
