package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.reduction.TransientLocks;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ThreadState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of a wait for a signal that deals with the monitor. A wait set is only touched under its
 * monitor, so it needs no events.
 */
public final class WaitSets {
  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Heap heap;
  private final EarlyInitialization early;
  private final TransientLocks transientLocks;
  private final Monitors monitors;

  public WaitSets(
      Linker linker,
      RunState run,
      RunPhase phase,
      Heap heap,
      EarlyInitialization early,
      TransientLocks transientLocks,
      Monitors monitors) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.heap = heap;
    this.early = early;
    this.transientLocks = transientLocks;
    this.monitors = monitors;
  }

  public List<Object> waitersOf(Object set) {
    Shadow shadow = heap.shadow(set);
    if (shadow.waiters == null) {
      shadow.waiters = new ArrayList<>();
    }
    return shadow.waiters;
  }

  public void enter(Object monitor, Object set, Object waiter) {
    early.requireEvents();
    waitersOf(set).add(waiter);
    if (phase.labels() != null) {
      phase.labels().noteName(waiter, "notification");
    }
    leave(monitor);
  }

  /** Being woken is a change: the caller's loop has to go round and wait anew. */
  public boolean comeBack(Object monitor, Object set, Object waiter, int holds) {
    monitors.lock(monitor, linker.engineSite("lock"), holds);
    run.current().changedOldState();
    return waitersOf(set).remove(waiter);
  }

  /** This is a change only if another thread has changed something and then left the monitor. */
  public void leaveBriefly(Object monitor) {
    ScenarioThread self = run.current();
    Shadow shadow = heap.shadow(monitor);
    int holds = leave(monitor);
    int unlocks = shadow.unlocksAfterChanges;
    monitors.lock(monitor, linker.engineSite("lock"), holds);
    if (shadow.unlocksAfterChanges != unlocks || transientLocks.isWatched(self)) {
      self.changedOldState();
      // This change is not passed on, or two polling threads would keep each other going.
      self.noteUnlock();
    }
    self.threadState().polledMonitor = monitor;
    self.threadState().polledTick = self.tick;
  }

  /**
   * A thread whose timed waits go on for ever does not keep the monitor from the others. Returns
   * what takes it again, if it has been left.
   */
  @Nullable Runnable leaveIfPolling(ScenarioThread self, int sinceTick) {
    ThreadState state = self.threadState;
    if (state != null
        && state.polledMonitor != null
        && state.polledTick >= sinceTick
        && monitors.holds(state.polledMonitor) > 0) {
      Object monitor = state.polledMonitor;
      int holds = leave(monitor);
      return () -> monitors.lock(monitor, linker.engineSite("lock"), holds);
    }
    return null;
  }

  private int leave(Object monitor) {
    int holds = monitors.holds(monitor);
    monitors.unlock(monitor, linker.engineSite("unlock"), holds);
    return holds;
  }
}
