package dev.jmmcheck.internal.runtime.reduction;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;

/**
 * Lets a write that every iteration of its loop makes again, such as {@code node.next = top}, count
 * as no change. {@code RepeatedWriteFinder} marks such sites.
 *
 * <p><b>Skips:</b> the failed tries whose only changes are such writes; see {@link Retries}.
 *
 * <p><b>Sound because:</b> the next try overwrites the value, so it matters only if it is read in
 * between, and nobody reads a location that is still the thread's own.
 *
 * <p><b>Guard:</b> if the location was read or shared before the write, or another thread reaches
 * it without being ordered after the write, or an exception ends a try before the write, the search
 * starts again with that site's writes counting as changes.
 */
public final class RepeatedWrites {
  private final Linker linker;
  private final RunState run;
  private final Termination termination;
  private final boolean enabled;

  public RepeatedWrites(Linker linker, RunState run, Termination termination, boolean enabled) {
    this.linker = linker;
    this.run = run;
    this.termination = termination;
    this.enabled = enabled;
  }

  /** Is told of each write once it is made, and says whether it leaves nothing behind. */
  public boolean excuses(Slot slot, LinkedSite site) {
    ScenarioThread self = run.current();
    boolean excused = enabled && isExcused(site);
    if (excused && slot.user != NONE && slot.user != self.id) {
      demote(site);
    }
    checkOrder(slot);
    slot.user = slot.user == NONE || slot.user == self.id ? self.id : Slot.SHARED;
    if (excused) {
      slot.repeatedSite = site;
      slot.repeatedWriter = self.id;
      // An event's epoch is over once the event has run.
      slot.repeatedEpoch = slot.location == NONE ? self.epoch() : self.position;
      self.lastRepeatedWriteTick = self.tick;
    }
    return excused;
  }

  /** Is told when an exception ends a try before the site's write, as it could a second try. */
  public void noteSkipped(LinkedSite site) {
    if (enabled && !site.writesForOthers) {
      demote(site);
    }
  }

  /** Is told of each read and update once it is made. */
  public void noteRead(Slot slot) {
    checkOrder(slot);
    slot.user = Slot.SHARED;
  }

  /** Whether a try has made an excused write and then released, which could show it to others. */
  public boolean mayHaveShown(ScenarioThread self, int tick, int tryStart) {
    Graph graph = run.graph();
    for (int i = tryStart; i < self.position && self.lastRepeatedWriteTick >= tick; i++) {
      int event = graph.eventAt(self.id, i);
      if (graph.isWrite(event)
          && (graph.site(event) < 0 || !isExcused(linker.site(graph.site(event))))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isExcused(LinkedSite site) {
    return site.access.repeated() && !site.writesForOthers;
  }

  private void checkOrder(Slot slot) {
    LinkedSite site = slot.repeatedSite;
    ScenarioThread self = run.current();
    if (site != null && slot.repeatedWriter != self.id) {
      // What the access itself acquires does not count: that may be the very write.
      int before = slot.location == NONE ? self.lastEvent : eventBeforeAccess(self, slot);
      if (run.graph().happenedCount(before, slot.repeatedWriter) < slot.repeatedEpoch) {
        demote(site);
      }
    }
  }

  private int eventBeforeAccess(ScenarioThread self, Slot slot) {
    Graph graph = run.graph();
    int event = self.lastEvent;
    if (graph.locationOf(event) != slot.location) {
      return event;
    }
    boolean update = graph.isWrite(event) && graph.isUpdate(event);
    return graph.previous(update ? event - 1 : event);
  }

  private void demote(LinkedSite site) {
    // A known execution is followed whatever counts as a change.
    if (run.script().isSearch()) {
      throw termination.restart(() -> site.writesForOthers = true);
    } else if (run.script().isReplay() && !site.plain) {
      // But a try whose write another thread has seen must not be judged as a wait.
      site.writesForOthers = true;
    }
  }
}
