package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.time.Timeouts;

/**
 * What a shortcut's wait does to the thread's park permit, once the scenario could tell. The JDK's
 * own code parks there. So it uses up a permit that was meant for a later park. And it is unparked
 * even if it has not got as far as parking, which leaves a permit behind.
 */
public final class Permits {
  private Permits() {}

  /** Is called on entry to a call that may wait, and says whether permits are modelled. */
  public static boolean beginWait() {
    FeatureHooks.noteShortcut();
    return FeatureHooks.modelsPermits() && !StandInThread.currentThread().permits;
  }

  /**
   * Is called after a look that has found that the thread must wait. A thread is left a permit only
   * once, or two that take a lock and park would keep each other going.
   */
  public static void park() {
    if (!FeatureHooks.modelsPermits()) {
      return;
    }
    StandInThread self = StandInThread.currentThread();
    boolean isLeftOne = !self.wasLeftPermit && Intrinsics.choose(2, "wait leaves a permit") == 1;
    // The look on entry was no event if no thread had been started.
    var unused = self.permits;
    if (isLeftOne) {
      self.wasLeftPermit = true;
      self.givePermit();
    } else {
      self.dropPermit();
    }
  }

  /**
   * Is called after a timed wait's first look has failed, and says whether to look again. If
   * permits are not modelled, a wait that ends in time looks like one that began later.
   */
  public static boolean parksWithin(long nanos) {
    boolean parks = nanos > 0 && beginWait();
    if (parks) {
      park();
    }
    return parks;
  }

  /** Stands for a timed wait that nothing ends. */
  public static void parkUntilTimeOut(long nanos) {
    if (nanos > 0 && beginWait()) {
      StandInThread.currentThread().dropPermit();
    }
  }

  /** The same, and lets the time pass. Returns the false with which a timed call says so. */
  public static boolean timeOut(long nanos) {
    parkUntilTimeOut(nanos);
    return Timeouts.expire(nanos);
  }
}
