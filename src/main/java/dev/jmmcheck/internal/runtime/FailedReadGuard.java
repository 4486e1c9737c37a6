package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.rewrite.Origin;
import dev.jmmcheck.internal.runtime.LinkedField.Use;

/**
 * Keeps the cutting of failed tries from hiding a race. A read that only a failed try makes can
 * race with a write that comes about only once the thread has left the loop, and no execution that
 * is explored has both. Such a write has a cause that does not happen before it. If a field is both
 * read in a failed try and written in that way, the search starts again and keeps the first failed
 * try of the loops that read it.
 */
final class FailedReadGuard {
  private final Execution execution;
  private final boolean enabled;

  FailedReadGuard(Execution execution, boolean enabled) {
    this.execution = execution;
    this.enabled = enabled;
  }

  /** Is told of each read and update before it is made. */
  void noteRead(Slot slot, LinkedSite site) {
    if (enabled && !slot.field.racesAreDeliberate && site.site.origin() != Origin.JDK) {
      execution.current.reads.note(slot.field.use(site.plain), execution.current.position);
    }
  }

  /** Is told of each write once it is made. */
  void noteWrite(Slot slot, LinkedSite site) {
    requireOrderOrRetries(slot, slot.field.use(true));
    if (site.plain) {
      requireOrderOrRetries(slot, slot.field.use(false));
    }
  }

  /** Whether the thread must go on after the failed try that began at this tick and position. */
  boolean keeps(Strand self, int tick, int tryStart) {
    boolean needed = false;
    for (int i = 0; i < self.reads.size(); i++) {
      // Up to its first event, a try does what the successful one does.
      if (self.reads.position(i) > tryStart) {
        Use use = self.reads.use(i);
        if (!use.inFailedTries && execution.script.isSearch()) {
          throw execution.restart(() -> use.inFailedTries = true);
        }
        needed |= use.mayRaceLater;
      }
    }
    if (!needed || self.lastKeptTryEnd >= tick) {
      return false;
    }
    self.lastKeptTryEnd = self.tick + 1;
    return true;
  }

  private void requireOrderOrRetries(Slot slot, Use use) {
    Strand self = execution.current;
    if (use.inFailedTries
        && !use.mayRaceLater
        && execution.script.isSearch()
        && !(slot.shadow.maker == self.id && slot.shadow.birthPosition == self.position)
        && !execution.graph.everyCauseHappensBefore(self.lastEvent)) {
      throw execution.restart(() -> use.mayRaceLater = true);
    }
  }
}
