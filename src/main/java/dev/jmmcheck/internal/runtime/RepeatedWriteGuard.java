package dev.jmmcheck.internal.runtime;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;

/**
 * Lets a write that every iteration of its loop makes again, such as {@code node.next = top}, count
 * as no change, so that a failed try is cut. That is right only while the location is the thread's
 * own. If it was read or shared before the write, or another thread gets at it without being
 * ordered after the write, the search starts again with that site's writes counting as changes.
 */
final class RepeatedWriteGuard {
  private final Execution execution;
  private final boolean enabled;

  RepeatedWriteGuard(Execution execution, boolean enabled) {
    this.execution = execution;
    this.enabled = enabled;
  }

  /** Is told of each write once it is made, and says whether it leaves nothing behind. */
  boolean excuses(Slot slot, LinkedSite site) {
    Strand self = execution.current;
    boolean excused = enabled && site.access.repeated() && !site.writesForOthers;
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

  /** Is told of each read and update once it is made. */
  void noteRead(Slot slot) {
    checkOrder(slot);
    slot.user = Slot.SHARED;
  }

  /** Whether a try has made an excused write and then released, which could show it to others. */
  boolean mayHaveShown(Strand self, int tick, int tryStart) {
    Graph graph = execution.graph;
    for (int i = tryStart; i < self.position && self.lastRepeatedWriteTick >= tick; i++) {
      int event = graph.eventAt(self.id, i);
      if (graph.isWrite(event)
          && (graph.site(event) < 0
              || !execution.linker.site(graph.site(event)).access.repeated())) {
        return true;
      }
    }
    return false;
  }

  private void checkOrder(Slot slot) {
    LinkedSite site = slot.repeatedSite;
    Strand self = execution.current;
    if (site != null && slot.repeatedWriter != self.id) {
      // What the access itself acquires does not count: that may be the very write.
      int before = slot.location == NONE ? self.lastEvent : eventBeforeAccess(self, slot);
      if (execution.graph.happenedCount(before, slot.repeatedWriter) < slot.repeatedEpoch) {
        demote(site);
      }
    }
  }

  private int eventBeforeAccess(Strand self, Slot slot) {
    Graph graph = execution.graph;
    int event = self.lastEvent;
    if (graph.locationOf(event) != slot.location) {
      return event;
    }
    boolean update = graph.isWrite(event) && graph.isUpdate(event);
    return graph.previous(update ? event - 1 : event);
  }

  private void demote(LinkedSite site) {
    // A known execution is followed whatever counts as a change.
    if (execution.script.isSearch()) {
      throw execution.restart(() -> site.writesForOthers = true);
    }
  }
}
