package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.runtime.events.Events;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.Traits;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.reduction.Epilogue;
import dev.jmmcheck.internal.runtime.reduction.Feature;
import dev.jmmcheck.internal.runtime.reduction.OnDemandFeatures;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Scheduler;
import java.lang.constant.Constable;

/**
 * Monitors: an acquiring compare-and-set that waits, and a releasing write. Neither counts as a
 * change, since they come in pairs; so polling under a monitor is a wait like any other.
 */
@SuppressWarnings("ReferenceEquality") // Classes are compared by identity.
public final class Monitors {
  private static final int LOCK =
      LinkedSite.shapeOf(Access.update(Update.COMPARE, Mode.ACQUIRE, Access.Answer.SUCCESS));
  private static final int UNLOCK = LinkedSite.shapeOf(Access.write(Mode.RELEASE));

  // A failed tryLock tells when a lock was held, so these are volatile, as they are in the JDK.
  private static final int TRY =
      LinkedSite.shapeOf(Access.update(Update.COMPARE, Mode.VOLATILE, Access.Answer.SUCCESS));
  private static final int LOOK = LinkedSite.shapeOf(Access.read(Mode.VOLATILE));
  private static final int GIVE_BACK = LinkedSite.shapeOf(Access.write(Mode.VOLATILE));

  private static final int FREE = 0;
  private static final int HELD = 1;

  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Scheduler scheduler;
  private final Heap heap;
  private final Epilogue epilogue;
  private final EarlyInitialization early;
  private final OnDemandFeatures features;
  private final Events events;
  private final Blocking blocking;

  public Monitors(
      Linker linker,
      RunState run,
      RunPhase phase,
      Scheduler scheduler,
      Heap heap,
      Epilogue epilogue,
      EarlyInitialization early,
      OnDemandFeatures features,
      Events events,
      Blocking blocking) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.scheduler = scheduler;
    this.heap = heap;
    this.epilogue = epilogue;
    this.early = early;
    this.features = features;
    this.events = events;
    this.blocking = blocking;
  }

  public void lock(Object object, LinkedSite site, int holds) {
    phase.noteUnrecordable();
    ScenarioThread self = run.current();
    int tryStart = self.position;
    while (!enterOrFail(object, site, holds)) {
      self.awaitedMonitor = shadowOf(object, site);
      blocking.block(tryStart);
      // A guard has expired, so the holder may go on.
      self.awaitedMonitor = null;
      tryStart = self.position;
    }
  }

  /**
   * The same, where an interrupt or the thread's last few reads could also end its wait.
   *
   * @return false if a guard has expired first, so that the caller must make those reads again
   */
  public boolean lock(Object object, LinkedSite site, int holds, int earlierReads) {
    int tryStart = run.current().position - earlierReads;
    boolean entered = enterOrFail(object, site, holds);
    if (!entered) {
      blocking.block(tryStart);
    }
    return entered;
  }

  private boolean enterOrFail(Object object, LinkedSite site, int holds) {
    Traits traits = linker.traits(object, site);
    if (traits.isThread) {
      features.requireInSearch(Feature.THREAD_MONITORS);
    }
    int shape = traits.isLock ? TRY : LOCK;
    // The search skips waits for a lock that is given back, and lock-freedom is about those.
    shape |= blocking.mustNotWait() ? 0 : Shape.BLOCKING;
    return enter(object, site, shape, holds);
  }

  boolean tryLock(Object object, LinkedSite site) {
    boolean entered = enter(object, site, TRY, 1);
    if (!entered) {
      scheduler.setAsideIfUnneeded();
    }
    return entered;
  }

  boolean isHeld(Object object, LinkedSite site) {
    Slot slot = shadowOf(object, site).hiddenState(linker.monitor);
    run.current().noteRead();
    if (!needsEvent(slot)) {
      return slot.bits() == HELD;
    }
    int read = events.access(slot, site, LOOK, 0, 0, null, null);
    scheduler.setAsideIfUnneeded();
    return run.graph().valueRead(read) == HELD;
  }

  public void unlock(Object object, LinkedSite site, int holds) {
    Shadow shadow = shadowOf(object, site);
    if (shadow.monitorHolder != run.current().id) {
      if (blocking.isUnwinding()) {
        return;
      }
      throw new IllegalMonitorStateException("current thread is not owner");
    }
    shadow.monitorHolds -= holds;
    if (shadow.monitorHolds == 0) {
      shadow.monitorHolder = Graph.NONE;
      ScenarioThread self = run.current();
      if (self.unlockTick == 0 || self.changes.anySince(self.unlockTick)) {
        shadow.unlocksAfterChanges++;
      }
      self.noteUnlock();
      self.monitorsHeld--;
      Slot slot = shadow.hiddenState(linker.monitor);
      if (needsEvent(slot)) {
        int shape = linker.traits(object, site).isLock ? GIVE_BACK : UNLOCK;
        events.access(slot, site, shape, 0, FREE, null, null);
        scheduler.setAsideIfUnneeded();
      } else {
        slot.storeBits(FREE);
      }
    }
  }

  /** How often the current thread has entered the monitor without leaving it. */
  public int holds(Object object) {
    Shadow shadow = guarded(heap.shadow(object));
    return shadow.monitorHolder == run.current().id ? shadow.monitorHolds : 0;
  }

  private boolean enter(Object object, LinkedSite site, int shape, int holds) {
    ScenarioThread self = run.current();
    Shadow shadow = shadowOf(object, site);
    if (shadow.monitorHolder != self.id) {
      Slot slot = shadow.hiddenState(linker.monitor);
      self.noteRead();
      if (shadow.monitorHolder
          != Graph.NONE) { // A thread may have ended with a ReentrantLock held.
        epilogue.requireNotBegun();
      }
      if (!needsEvent(slot)) {
        slot.storeBits(HELD);
      } else {
        int read = events.access(slot, site, shape, FREE, HELD, null, null);
        if (read == self.lastEvent) {
          return false;
        }
        scheduler.setAsideIfUnneeded();
      }
      shadow.monitorHolder = self.id;
      self.monitorsHeld++;
    }
    shadow.monitorHolds += holds;
    return true;
  }

  private Shadow shadowOf(Object object, LinkedSite site) {
    return guarded(heap.shadow(object, linker.traits(object, site).shadowOffset));
  }

  /**
   * An initialiser could wait for any monitor that others can reach, even one that this thread
   * holds already. Anyone can reach a class, a literal or a cached box, though no hook sees how.
   */
  private Shadow guarded(Shadow shadow) {
    ClassState running = phase.earlyInitializer();
    if (running != null
        && !run.script().isReplay()
        && (shadow.initializer != running || shadow.object instanceof Constable)) {
      early.requireOrder();
    }
    return shadow;
  }

  private boolean needsEvent(Slot slot) {
    if (phase.earlyInitializer() != null) {
      early.checkEarlyAccess(slot, true);
      return false;
    }
    return !phase.isAlone();
  }
}
