package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.Feature;
import dev.jmmcheck.internal.runtime.reduction.OnDemandFeatures;
import dev.jmmcheck.internal.runtime.reduction.TransientLocks;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;

/**
 * Monitors that stand for a {@code ReentrantLock}. Unlike {@code synchronized}, such a lock need
 * not be given back in the iteration that took it, and another thread can see that it is held.
 */
public final class Locks {
  private final Linker linker;
  private final RunState run;
  private final TransientLocks transientLocks;
  private final OnDemandFeatures features;
  private final Monitors monitors;
  private final Cycles cycles;

  public Locks(
      Linker linker,
      RunState run,
      TransientLocks transientLocks,
      OnDemandFeatures features,
      Monitors monitors,
      Cycles cycles) {
    this.linker = linker;
    this.run = run;
    this.transientLocks = transientLocks;
    this.features = features;
    this.monitors = monitors;
    this.cycles = cycles;
  }

  /**
   * Takes the lock.
   *
   * @param interruptible whether the thread has just looked for an interrupt, which ends its wait
   * @return false if the thread has to look for an interrupt again, and then call again
   */
  public boolean lock(Object mutex, boolean interruptible) {
    cycles.beforeLocking();
    int earlierReads = interruptible && features.isModelled(Feature.INTERRUPTS) ? 1 : 0;
    if (!interruptible) {
      monitors.lock(mutex, linker.engineSite("lock"), 1);
    } else if (!monitors.lock(mutex, linker.engineSite("lock"), 1, earlierReads)) {
      return false;
    }
    taken(mutex);
    return true;
  }

  public boolean tryLock(Object mutex) {
    boolean taken = monitors.tryLock(mutex, linker.engineSite("tryLock"));
    if (taken) {
      taken(mutex);
    } else {
      transientLocks.noteMiss();
    }
    return taken;
  }

  public boolean isLocked(Object mutex) {
    if (monitors.holds(mutex) > 0) {
      return true;
    }
    boolean locked = monitors.isHeld(mutex, linker.engineSite("isLocked"));
    if (locked) {
      transientLocks.noteMiss();
    }
    return locked;
  }

  public void unlock(Object mutex) {
    run.current().threadState().giveBack(mutex, run.current());
    monitors.unlock(mutex, linker.engineSite("unlock"), 1);
  }

  private void taken(Object mutex) {
    ScenarioThread self = run.current();
    self.threadState().take(mutex, self.tick);
    self.threadState().lastLockPosition = self.position;
    if (transientLocks.isWatched(self)) {
      self.changedLock();
    }
  }
}
