package dev.jmmcheck.internal.runtime;

import java.util.ArrayList;
import java.util.List;

/**
 * The part of a wait for a signal that deals with the monitor. A wait set is only touched under its
 * monitor, so it needs no events.
 */
final class WaitSets {
  private final Execution execution;

  WaitSets(Execution execution) {
    this.execution = execution;
  }

  List<Object> waitersOf(Object set) {
    Shadow shadow = execution.heap.shadow(set);
    if (shadow.waiters == null) {
      shadow.waiters = new ArrayList<>();
    }
    return shadow.waiters;
  }

  void enter(Object monitor, Object set, Object waiter) {
    execution.statics.requireEvents();
    waitersOf(set).add(waiter);
    if (execution.labels != null) {
      execution.labels.noteName(waiter, "notification");
    }
    leave(monitor);
  }

  /** Being woken is a change: the caller's loop has to go round and wait anew. */
  boolean comeBack(Object monitor, Object set, Object waiter, int holds) {
    execution.monitors.lock(monitor, execution.linker.engineSite("lock"), holds);
    execution.current.changedOldState();
    return waitersOf(set).remove(waiter);
  }

  /** This is a change only if another thread has brought news through the monitor meanwhile. */
  void leaveBriefly(Object monitor) {
    Strand self = execution.current;
    Shadow shadow = execution.heap.shadow(monitor);
    int holds = leave(monitor);
    int news = shadow.monitorNews;
    execution.monitors.lock(monitor, execution.linker.engineSite("lock"), holds);
    if (shadow.monitorNews != news || execution.locks.isWatched(self)) {
      self.changedOldState();
      // Hearing news is no news, or two such threads would keep each other going.
      self.unlockTick = ++self.tick;
    }
    self.threadState().polledMonitor = monitor;
    self.threadState().polledTick = self.tick;
  }

  /** A thread whose timed waits go on for ever does not keep the monitor from the others. */
  void leaveIfPolling(Strand self, int sinceTick) {
    ThreadState state = self.threadState;
    if (state != null
        && state.polledMonitor != null
        && state.polledTick >= sinceTick
        && execution.monitors.holds(state.polledMonitor) > 0) {
      leave(state.polledMonitor);
    }
  }

  private int leave(Object monitor) {
    int holds = execution.monitors.holds(monitor);
    execution.monitors.unlock(monitor, execution.linker.engineSite("unlock"), holds);
    return holds;
  }
}
