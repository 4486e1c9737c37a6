package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.rewrite.Access;

/**
 * Monitors: an acquiring compare-and-set that waits, and a releasing write. Neither counts as a
 * change, since they come in pairs; so polling under a monitor is a wait like any other.
 */
@SuppressWarnings("ReferenceEquality") // There is one strand for each thread.
final class Monitors {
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

  private final Execution execution;
  private final Heap heap;

  Monitors(Execution execution, Heap heap) {
    this.execution = execution;
    this.heap = heap;
  }

  void lock(Object object, LinkedSite site, int holds) {
    lock(object, site, holds, 0);
  }

  /** The same, where the thread's last few reads could also have ended its wait. */
  void lock(Object object, LinkedSite site, int holds, int earlierReads) {
    int tryStart = execution.current.position - earlierReads;
    int shape = execution.linker.traits(object, site).isLock ? TRY : LOCK;
    // The search skips waits for a lock that is given back, and lock-freedom is about those.
    shape |= execution.histories.referee.mustNotWait(execution.current.id) ? 0 : Shape.BLOCKING;
    if (!enter(object, site, shape, holds)) {
      throw execution.waits.block(tryStart);
    }
  }

  boolean tryLock(Object object, LinkedSite site) {
    boolean entered = enter(object, site, TRY, 1);
    if (!entered) {
      execution.events.setAsideIfUnneeded();
    }
    return entered;
  }

  boolean isHeld(Object object, LinkedSite site) {
    Slot slot = shadowOf(object, site).hiddenState(execution.linker.monitor);
    execution.current.lastReadTick = execution.current.tick;
    if (!needsEvent(slot)) {
      return slot.bits() == HELD;
    }
    int read = execution.events.access(slot, site, LOOK, 0, 0, null, null);
    execution.events.setAsideIfUnneeded();
    return execution.graph.valueRead(read) == HELD;
  }

  void unlock(Object object, LinkedSite site, int holds) {
    Shadow shadow = shadowOf(object, site);
    if (shadow.monitorHolder != execution.current) {
      if (execution.histories.isUnwinding()) {
        return;
      }
      throw new IllegalMonitorStateException("current thread is not owner");
    }
    shadow.monitorHolds -= holds;
    if (shadow.monitorHolds == 0) {
      shadow.monitorHolder = null;
      Strand self = execution.current;
      if (self.unlockTick == 0 || self.changes.anySince(self.unlockTick)) {
        shadow.monitorNews++;
      }
      self.unlockTick = ++self.tick;
      Slot slot = shadow.hiddenState(execution.linker.monitor);
      if (needsEvent(slot)) {
        int shape = execution.linker.traits(object, site).isLock ? GIVE_BACK : UNLOCK;
        execution.events.access(slot, site, shape, 0, FREE, null, null);
        execution.events.setAsideIfUnneeded();
      } else {
        slot.storeBits(FREE);
      }
    }
  }

  /** How often the current thread has entered the monitor without leaving it. */
  int holds(Object object) {
    Shadow shadow = heap.shadow(object);
    return shadow.monitorHolder == execution.current ? shadow.monitorHolds : 0;
  }

  private boolean enter(Object object, LinkedSite site, int shape, int holds) {
    Strand self = execution.current;
    Shadow shadow = shadowOf(object, site);
    if (shadow.monitorHolder != self) {
      Slot slot = shadow.hiddenState(execution.linker.monitor);
      self.lastReadTick = self.tick;
      if (shadow.monitorHolder != null) { // A thread may have ended with a ReentrantLock held.
        execution.epilogue.requireNotBegun();
      }
      if (!needsEvent(slot)) {
        slot.storeBits(HELD);
      } else {
        int read = execution.events.access(slot, site, shape, FREE, HELD, null, null);
        if (read == self.lastEvent) {
          return false;
        }
        execution.events.setAsideIfUnneeded();
      }
      shadow.monitorHolder = self;
    }
    shadow.monitorHolds += holds;
    return true;
  }

  private Shadow shadowOf(Object object, LinkedSite site) {
    ClassState running = execution.earlyInitializer;
    // Anyone can reach a class or a literal, though no hook sees how; only its own class is safe.
    if (running != null
        && (object instanceof String || (object instanceof Class<?> && object != running.type))) {
      execution.statics.requireOrder();
    }
    return heap.shadow(object, execution.linker.traits(object, site).shadowOffset);
  }

  private boolean needsEvent(Slot slot) {
    if (execution.earlyInitializer != null) {
      execution.statics.checkEarlyAccess(slot, true);
      return false;
    }
    return !execution.alone;
  }
}
