package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.model.Waiting;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.Locations;
import dev.jmmcheck.internal.runtime.heap.RunListener;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.LinkedField.Use;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;

/**
 * Stops a thread after a <em>failed try</em>: an iteration of a loop that has changed neither a
 * live local nor shared memory.
 *
 * <p><b>Skips:</b> the executions in which a thread goes round again after a failed try.
 *
 * <p><b>Sound because:</b> deleting a failed try from an execution leaves a consistent execution in
 * which every thread does the same. The search reaches that one, since it lets the try's reads see
 * every write that they may.
 *
 * <p><b>Guard:</b> deleting a try also deletes its races. A read that only a failed try makes can
 * race with a write that comes about only once the thread has left the loop, and no explored
 * execution has both. Such a write has a cause that does not happen before it. If a field is both
 * read in a failed try and written in that way, the search starts again and keeps the first failed
 * try of the loops that read it. It also keeps the first that sleeps once the user's code has read
 * the clock; the note {@code clock} covers longer waits.
 */
public final class Retries {
  final UnconfirmedAccesses unconfirmed;
  private final RunState run;
  private final RunPhase phase;
  private final Termination termination;
  private final boolean enabled;
  private final boolean reportsRaces;

  public Retries(
      RunState run,
      RunPhase phase,
      Termination termination,
      Heap heap,
      Locations locations,
      boolean enabled,
      boolean reportsRaces) {
    unconfirmed = new UnconfirmedAccesses(run, phase, termination, heap, locations);
    this.run = run;
    this.phase = phase;
    this.termination = termination;
    this.enabled = enabled;
    this.reportsRaces = reportsRaces;
  }

  public boolean isEnabled() {
    return enabled;
  }

  /** Is told of each read and update before it is made. */
  public void noteRead(Slot slot, LinkedSite site) {
    if (site.plain) {
      unconfirmed.noteRead(slot);
    }
    if (reportsRaces && !slot.field.racesAreDeliberate && site.site.origin() != Origin.JDK) {
      run.current().reads.note(slot.field.use(site.plain), run.current().position);
    }
  }

  /** Is told of each write once it is made. */
  public void noteWrite(Slot slot, LinkedSite site) {
    unconfirmed.noteWrite(slot, site);
    requireOrderOrRetries(slot, slot.field.use(true));
    if (site.plain) {
      requireOrderOrRetries(slot, slot.field.use(false));
    }
  }

  /**
   * Whether the thread must go on after the failed try that began at this tick and position.
   *
   * @param tookTime whether the scenario could tell from the clock that the try was made
   */
  public boolean keeps(ScenarioThread self, int tick, int tryStart, boolean tookTime) {
    if (!isNeeded(self, tryStart, tookTime) || self.lastKeptTryEnd >= tick) {
      return false;
    }
    self.lastKeptTryEnd = self.tick + 1;
    return true;
  }

  /** Whether an execution that goes on after such a try may show more than one without it. */
  public boolean isNeeded(ScenarioThread self, int tryStart, boolean tookTime) {
    boolean needed = tookTime;
    for (int i = 0; i < self.reads.size(); i++) {
      // Up to its first event, a try does what the successful one does.
      if (self.reads.position(i) > tryStart) {
        Use use = self.reads.use(i);
        if (!use.inFailedTries && run.script().isSearch()) {
          throw termination.restart(() -> use.inFailedTries = true);
        }
        needed |= use.mayRaceLater;
      }
    }
    return needed;
  }

  private void requireOrderOrRetries(Slot slot, Use use) {
    ScenarioThread self = run.current();
    if (use.inFailedTries
        && !use.mayRaceLater
        && run.script().isSearch()
        && !(slot.shadow.maker == self.id && slot.shadow.birthPosition == self.position)) {
      RunListener listener = phase.listener();
      if (listener != null) {
        listener.reliesOnOrder();
      }
      if (!run.graph().everyCauseHappensBefore(self.lastEvent)) {
        throw termination.restart(() -> use.mayRaceLater = true);
      }
    }
  }

  /** With the reduction off: whether a try that has read an outdated value is made again. */
  public boolean retriesAnyway(ScenarioThread self, int tryStart) {
    if (enabled) {
      return false;
    }
    for (int position = tryStart; position < self.position; position++) {
      if (run.graph().chosen(run.graph().eventAt(self.id, position)) != 0) {
        return false;
      }
    }
    return !Waiting.isStuckIfOthersStop(run.graph(), self.id, tryStart, self.position)
        && !repeatsTryBefore(self, tryStart);
  }

  /** Under a weak model, a try can read the same outdated values again and again. */
  private boolean repeatsTryBefore(ScenarioThread self, int tryStart) {
    Graph graph = run.graph();
    int length = self.position - tryStart;
    boolean same = tryStart >= length;
    for (int position = tryStart; same && position < self.position; position++) {
      int event = graph.eventAt(self.id, position);
      int earlier = graph.eventAt(self.id, position - length);
      same =
          graph.site(event) == graph.site(earlier)
              && graph.shape(event) == graph.shape(earlier)
              && (!graph.isRead(event) || graph.source(event) == graph.source(earlier));
    }
    return same;
  }
}
